package waypost.scscf.registrar;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.proxy.Peers;
import waypost.scscf.ScscfSettings;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Via;

/**
 * Stops password guessing. It counts by address and subscriber together, so that one phone with a wrong password locks
 * out neither its neighbours behind a NAT nor its user's other phones; and, more loosely, by address alone.
 */
final class SignInThrottle {
    private static final long WINDOW_MILLIS = 60_000;
    private static final int MOST_TRACKED = 100_000;
    private static final int SUBSCRIBERS_PER_SOURCE = 10;

    private record Tally(long endsAt, int failures) {}

    private final Cache<String, Tally> tallies = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_TRACKED)
            .expireAfterWrite(Duration.ofMillis(WINDOW_MILLIS))
            .build();
    private final Peers peers;
    private final Clock clock;
    private final int limit;

    SignInThrottle(Peers peers, Clock clock, int limit) {
        this.peers = peers;
        this.clock = clock;
        this.limit = limit;
    }

    /** Refuses a source that has failed too often. */
    void check(SipRequest request, String privateId) {
        if (size() > 0) {
            String source = sourceOf(request);
            check(source + " for " + privateId, limit);
            check(source, limit * SUBSCRIBERS_PER_SOURCE);
        }
    }

    void failed(SipRequest request, String privateId) {
        String source = sourceOf(request);
        count(source + " for " + privateId);
        count(source);
    }

    long size() {
        return tallies.estimatedSize();
    }

    private void check(String key, int most) {
        Tally tally = current(key);
        if (tally.failures() >= most) {
            long seconds = (tally.endsAt() - clock.millis()) / 1000 + 1;
            throw new Refusal(
                            403,
                            Cause.of(
                                            "too-many-failures",
                                            "Sign-in failed " + most + " times in a minute from " + key
                                                    + ", so it is refused for " + seconds + " s more.")
                                    .fixAt(Cause.Place.SETTING, ScscfSettings.SIGN_IN_FAILURES.key()))
                    .with(HeaderNames.RETRY_AFTER, Long.toString(seconds));
        }
    }

    private void count(String key) {
        Tally tally = current(key);
        tallies.put(key, new Tally(tally.endsAt(), tally.failures() + 1));
    }

    private Tally current(String key) {
        long now = clock.millis();
        Tally tally = tallies.getIfPresent(key);
        return tally == null || tally.endsAt() <= now ? new Tally(now + WINDOW_MILLIS, 0) : tally;
    }

    /** The first sender that is not a listed peer. Its Via was stamped by a peer; it could have made up those below. */
    private String sourceOf(SipRequest request) {
        String source = "an unknown address";
        for (String value : request.values(HeaderNames.VIA)) {
            Via via = Via.parse(value);
            source = Objects.requireNonNullElse(
                    via.params().get("received"), via.sentBy().host());
            InetAddress address = Addresses.literal(source);
            if (address == null || !isPeer(address, via)) {
                break;
            }
        }
        return source;
    }

    private boolean isPeer(InetAddress address, Via via) {
        String seen = Objects.requireNonNullElse(via.params().get("rport"), "");
        int port = seen.isEmpty()
                ? via.sentBy().portOr(Transport.UDP.defaultPort())
                : (char) SipText.number(seen, "rport");
        return peers.at(new Flow(Transport.UDP, 0, new InetSocketAddress(address, port)))
                .isTrusted();
    }
}
