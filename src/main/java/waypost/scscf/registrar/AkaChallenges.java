package waypost.scscf.registrar;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.auth.Challenge;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;

/** The AKA challenges that wait for an answer. Each can be answered once. */
final class AkaChallenges {
    private static final int MOST_PENDING = 100_000;

    private final Cache<String, String> expected;

    AkaChallenges(Clock clock, Duration lifetime) {
        expected = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .maximumSize(MOST_PENDING)
                .expireAfterWrite(lifetime)
                .build();
    }

    /** The WWW-Authenticate value, with the keys that the P-CSCF takes out (TS 24.229 5.4.1.2.1A). */
    String issue(String privateId, String realm, AuthVector.Aka vector) {
        expected.put(vector.nonce() + privateId, vector.xres());
        return new Challenge(realm, vector.nonce(), DigestAlgorithm.AKA_V1_MD5, false) + ", ck=\"" + vector.ck()
                + "\", ik=\"" + vector.ik() + "\"";
    }

    /** The RES that a challenge expects, or null if it is not pending for this subscriber. */
    byte @Nullable [] take(String privateId, String nonce) {
        String xres = nonce.isEmpty() ? null : expected.asMap().remove(nonce + privateId);
        return xres == null ? null : HexFormat.of().parseHex(xres);
    }

    long size() {
        return expected.estimatedSize();
    }
}
