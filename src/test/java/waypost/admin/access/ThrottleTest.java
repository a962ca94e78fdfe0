package waypost.admin.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.api.Test;

class ThrottleTest {
    private Instant now = Instant.EPOCH;
    private final Throttle throttle = new Throttle(2, () -> now);

    @Test
    void aSourceThatKeepsFailingWaitsOutTheMinuteAndOthersDoNot() {
        assertThat(throttle.attempt("a", () -> false)).isFalse();
        assertThat(throttle.attempt("a", () -> true)).isTrue();
        assertThat(throttle.attempt("a", () -> false)).isFalse();
        now = now.plusSeconds(59);

        assertThatThrownBy(() -> throttle.attempt("a", () -> true)).hasMessageContaining("Too many");
        assertThat(throttle.attempt("b", () -> true)).isTrue();
        now = now.plusSeconds(1);
        assertThat(throttle.attempt("a", () -> true)).isTrue();
    }
}
