package waypost.pcscf;

import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import waypost.auth.Challenge;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.auth.Nonces;
import waypost.hss.AuthVector;
import waypost.identity.Identities;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.sip.Header;
import waypost.sip.SipRequest;

/** Asks for the password (RFC 3261 22.3) of a request that comes from beside its user's registered flow. */
final class ProxyAuthenticator {

    private static final String CREDENTIALS = "Proxy-Authorization";
    private static final Duration NONCE_LIFETIME = Duration.ofMinutes(1);
    private static final int MOST_FAILURES_A_MINUTE = 5;

    private final Registry registry;
    private final Identities identities;
    private final Passwords passwords;
    private final Nonces nonces;
    private final Map<String, Integer> failures = new HashMap<>();

    ProxyAuthenticator(
            Registry registry, Identities identities, Passwords passwords, Scheduler scheduler, Clock clock) {
        this.registry = registry;
        this.identities = identities;
        this.passwords = passwords;
        nonces = new Nonces(clock, NONCE_LIFETIME);
        scheduler.every(Duration.ofMinutes(1), () -> {
            failures.clear();
            nonces.sweep();
        });
    }

    /** Challenges, or goes on: with the registered flow once it is proved, and with {@code arrival} if it cannot be. */
    void authenticate(Hop hop, SipRequest request, Flow arrival, BiConsumer<SipRequest, Sending> next) {
        Registration claimed = registry
                .findAnywhere(identities.of(request.from().uri()))
                .stream()
                .filter(known ->
                        known.home().equals(identities.homeDomain()) && SecondFlows.isBeside(known.flow(), arrival))
                .findFirst()
                .orElse(null);
        if (claimed == null) {
            next.accept(request, new Sending(arrival, null));
            return;
        }
        hop.await(passwords.hss().digest(claimed.addressOfRecord()), digest -> {
            if (digest.isEmpty()) {
                next.accept(request, new Sending(arrival, null));
                return;
            }
            Credentials answer = answerIn(request, digest.get().realm());
            if (answer == null) {
                challenge(hop, claimed, digest.get(), arrival, false);
                return;
            }
            requirePassword(answer, request, claimed, digest.get(), arrival);
            if (nonces.redeem(answer, arrival.token()) == Nonces.Verdict.FRESH) {
                hop.note("The request from " + arrival + " proved the password of " + claimed.addressOfRecord() + ".");
                next.accept(request.without(CREDENTIALS), new Sending(claimed.flow(), claimed));
            } else {
                challenge(hop, claimed, digest.get(), arrival, true);
            }
        });
    }

    /** Credentials for another realm are another proxy's (RFC 3261 22.3). */
    private @Nullable Credentials answerIn(SipRequest request, String realm) {
        for (Header line : request.headers(CREDENTIALS)) {
            Credentials given = Credentials.parse(line.value());
            DigestAlgorithm algorithm = given == null ? null : given.algorithm();
            if (given != null
                    && algorithm != null
                    && passwords.algorithms().contains(algorithm)
                    && given.realm().equalsIgnoreCase(realm)
                    && given.answersChallenge()) {
                return given;
            }
        }
        return null;
    }

    private void requirePassword(
            Credentials answer, SipRequest request, Registration claimed, AuthVector.Digest digest, Flow arrival) {
        String fault = answer.fault();
        if (fault != null) {
            throw new Refusal(
                    400,
                    "malformed-credentials",
                    "The phone's " + CREDENTIALS + " " + fault + ", so it cannot be checked.");
        }
        if (failures.getOrDefault(claimed.id(), 0) >= MOST_FAILURES_A_MINUTE) {
            throw refusal("too-many-failures", "was wrong too often in a minute", claimed, arrival);
        }
        String ha1 = digest.ha1(
                answer.username(), Objects.requireNonNull(answer.algorithm()).token());
        if (ha1 == null || !answer.proves(ha1, request.method(), request.body())) {
            failures.merge(claimed.id(), 1, Integer::sum);
            throw refusal("wrong-password", "is wrong", claimed, arrival);
        }
    }

    private void challenge(Hop hop, Registration claimed, AuthVector.Digest digest, Flow arrival, boolean isStale) {
        String nonce = nonces.issue(arrival.token());
        hop.note(claimed.addressOfRecord() + " is registered over " + claimed.flow() + ", so a request from " + arrival
                + " must prove the password.");
        hop.respond(hop.request()
                .response(407)
                .withReason("Proxy Authentication Required")
                .withValues(
                        "Proxy-Authenticate",
                        passwords.algorithms().stream()
                                .filter(algorithm -> digest.has(algorithm.token()))
                                .map(algorithm -> new Challenge(digest.realm(), nonce, algorithm, isStale).toString())
                                .toList()));
    }

    private static Refusal refusal(String code, String what, Registration claimed, Flow arrival) {
        String user = claimed.addressOfRecord().text();
        return new Refusal(
                403,
                Cause.of(code, "The password that " + arrival + " gave for " + user + " " + what + ".")
                        .fixAt(Cause.Place.SUBSCRIBER, user));
    }
}
