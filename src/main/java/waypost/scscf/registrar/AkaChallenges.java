package waypost.scscf.registrar;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.auth.Challenge;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;

/** The AKA challenges that wait for an answer. Each can be answered once. */
final class AkaChallenges {
    private static final int MOST_PENDING = 100_000;

    /** What a challenge expects: RES in hex, and the mark of the secrets that it was made from. */
    record Expected(String xres, String secretsMark) {}

    private final Cache<String, Expected> expected;

    AkaChallenges(Clock clock, Duration lifetime) {
        expected = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .maximumSize(MOST_PENDING)
                .expireAfterWrite(lifetime)
                .build();
    }

    /** The WWW-Authenticate value, with the keys that the P-CSCF takes out (TS 24.229 5.4.1.2.1A). */
    String issue(String privateId, String realm, AuthVector.Aka vector, String secretsMark) {
        expected.put(vector.nonce() + privateId, new Expected(vector.xres(), secretsMark));
        return new Challenge(realm, vector.nonce(), DigestAlgorithm.AKA_V1_MD5, false) + ", ck=\"" + vector.ck()
                + "\", ik=\"" + vector.ik() + "\"";
    }

    /** Null if the challenge is not pending for this subscriber. */
    @Nullable
    Expected take(String privateId, String nonce) {
        return nonce.isEmpty() ? null : expected.asMap().remove(nonce + privateId);
    }

    long size() {
        return expected.estimatedSize();
    }
}
