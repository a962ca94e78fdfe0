package waypost.xcap;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.servlet.http.HttpServletRequest;
import waypost.auth.Challenge;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.auth.Nonces;
import waypost.hss.AuthVector;
import waypost.net.Addresses;
import waypost.net.Refusal;
import waypost.proxy.Source;
import waypost.sip.SipText;

/** Finds out whose request this is: by digest, by address, or from a listed authentication proxy (TS 24.109 5.3, TS 24.623 5.2.3). */
public final class Gate {
    static final String ASSERTED_IDENTITY = "X-3GPP-Asserted-Identity";

    private static final int MOST_FAILURES = 20;
    private static final int MOST_SOURCES = 10_000;

    /** How a request fared. */
    sealed interface Outcome {}

    record Admitted(String owner) implements Outcome {}

    record Challenged(List<Challenge> challenges) implements Outcome {}

    private final Accounts accounts;
    private final List<Source> proxies;
    private final KnownAddresses addresses;
    private final String domain;
    private final Nonces nonces;
    private final Cache<String, AtomicInteger> failures = Caffeine.newBuilder()
            .maximumSize(MOST_SOURCES)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    public Gate(Accounts accounts, List<Source> proxies, String domain, Clock clock) {
        this(accounts, proxies, KnownAddresses.NONE, domain, clock);
    }

    public Gate(Accounts accounts, List<Source> proxies, KnownAddresses addresses, String domain, Clock clock) {
        this.addresses = addresses;
        this.accounts = accounts;
        this.proxies = proxies;
        this.domain = domain;
        this.nonces = new Nonces(clock, Duration.ofMinutes(5));
    }

    /** @param user whose tree the request is for, or empty for the global one */
    Outcome check(HttpServletRequest request, String user, byte[] body) {
        List<String> asserted = assertedIdentities(request);
        if (!asserted.isEmpty()) {
            return ownersOnly(asserted, user);
        }
        Optional<String> known = Optional.ofNullable(Addresses.literal(request.getRemoteAddr()))
                .flatMap(source -> addresses.ownerAt(source, user));
        if (known.isPresent()) {
            return new Admitted(known.get());
        }
        if (!accounts.hasPasswords()) {
            throw new Refusal(
                    403,
                    "no-passwords",
                    "This node has no HSS, so it takes XCAP only with " + ASSERTED_IDENTITY
                            + " from a source in xcap.proxies.");
        }
        Credentials credentials = Credentials.parse(Objects.requireNonNullElse(request.getHeader("Authorization"), ""));
        return credentials == null ? challenge(user, false) : verify(request, credentials, user, body);
    }

    private List<String> assertedIdentities(HttpServletRequest request) {
        String header = request.getHeader(ASSERTED_IDENTITY);
        InetAddress remote = Addresses.literal(request.getRemoteAddr());
        if (header == null
                || remote == null
                || proxies.stream()
                        .noneMatch(proxy -> proxy.matches(new InetSocketAddress(remote, request.getRemotePort())))) {
            return List.of();
        }
        return SipText.split(header, ',').stream().map(SipText::unquote).toList();
    }

    private Outcome verify(HttpServletRequest request, Credentials credentials, String user, byte[] body) {
        AtomicInteger failed = failures.getIfPresent(request.getRemoteAddr());
        if (failed != null && failed.get() >= MOST_FAILURES) {
            throw new Refusal(
                    429, "too-many-failures", "Too many wrong passwords came from this address: wait a minute.");
        }
        String target =
                request.getRequestURI() + (request.getQueryString() == null ? "" : "?" + request.getQueryString());
        // Some clients sign the path without its query, and those behind a proxy the absolute URI.
        if (!credentials.uri().endsWith(target) && !credentials.uri().equals(request.getRequestURI())) {
            throw new Refusal(400, "wrong-uri", "The uri in the credentials is not the one that was requested.");
        }
        Optional<String> proven = Stream.of(user, credentials.username())
                .filter(identity -> proves(credentials, identity, request.getMethod(), body))
                .findFirst();
        if (proven.isEmpty()) {
            failures.get(request.getRemoteAddr(), source -> new AtomicInteger()).incrementAndGet();
            return challenge(user, false);
        }
        return nonces.redeem(credentials, "") == Nonces.Verdict.FRESH
                ? ownersOnly(List.of(proven.get()), user)
                : challenge(user, true);
    }

    private boolean proves(Credentials credentials, String identity, String method, byte[] body) {
        DigestAlgorithm algorithm = credentials.algorithm();
        return algorithm != null
                && accounts.hashesOf(identity)
                        .map(hashes -> hashes.ha1(credentials.username(), algorithm.token()))
                        .filter(ha1 -> credentials.proves(ha1, method, body))
                        .isPresent();
    }

    private Outcome ownersOnly(List<String> identities, String user) {
        Optional<String> owner = accounts.ownerOf(user);
        return identities.stream()
                .flatMap(identity -> accounts.ownerOf(identity).stream())
                .filter(candidate -> user.isEmpty() || owner.equals(Optional.of(candidate)))
                .findFirst()
                .map(Admitted::new)
                .orElseThrow(() -> new Refusal(403, "not-yours", "Users reach only their own documents."));
    }

    /** MD5 comes first, because many HTTP clients give up on a first challenge that they do not know. */
    private Outcome challenge(String user, boolean stale) {
        String realm = accounts.hashesOf(user).map(AuthVector.Digest::realm).orElse(domain);
        String nonce = nonces.issue("");
        return new Challenged(Stream.of(DigestAlgorithm.MD5, DigestAlgorithm.SHA_256)
                .map(algorithm -> new Challenge(realm, nonce, algorithm, stale))
                .toList());
    }
}
