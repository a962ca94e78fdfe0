package waypost.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.auth.Nonces.Verdict;

class NoncesTest {
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            return this;
        }
    };
    private final Nonces nonces = new Nonces(clock, Duration.ofSeconds(60), 2);

    @Test
    void acceptsEachCountOnceInAnyOrder() {
        String nonce = nonces.issue("alice");

        assertThat(IntStream.of(1, 3, 2, 3, 1, 100, 4, 99).mapToObj(count -> redeem(nonce, count)))
                .containsExactly(
                        Verdict.FRESH,
                        Verdict.FRESH,
                        Verdict.FRESH,
                        Verdict.REPLAYED,
                        Verdict.REPLAYED,
                        Verdict.FRESH,
                        Verdict.REPLAYED,
                        Verdict.FRESH);
    }

    @Test
    void expiresAndForgets() {
        String nonce = nonces.issue("alice");
        redeem(nonce, 1);
        now = now.plusSeconds(61);
        nonces.sweep();

        assertThat(nonces.size()).isZero();
        assertThat(redeem(nonce, 2)).isEqualTo(Verdict.EXPIRED);
    }

    @Test
    void refusesAnotherUsersNonceAndThoseFromBeforeARestart() {
        assertThat(redeem(nonces.issue("bob"), 1)).isEqualTo(Verdict.UNKNOWN);
        assertThat(redeem(new Nonces(clock, Duration.ofSeconds(60)).issue("alice"), 1))
                .isEqualTo(Verdict.UNKNOWN);
    }

    @Test
    void aNonceDroppedForSpaceCannotBeReplayed() {
        String first = nonces.issue("alice");
        redeem(first, 1);
        redeem(nonces.issue("alice"), 1);
        redeem(nonces.issue("alice"), 1);

        assertThat(nonces.size()).isEqualTo(2);
        assertThat(redeem(first, 1)).isEqualTo(Verdict.EXPIRED);
    }

    private Verdict redeem(String nonce, int count) {
        return nonces.redeem(
                Credentials.parse("Digest qop=auth, nonce=\"%s\", nc=%08x".formatted(nonce, count)), "alice");
    }
}
