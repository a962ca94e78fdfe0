package waypost.admin.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeRangeTest {
    private static final Instant NOW = Instant.parse("2030-01-31T12:00:00Z");

    @ParameterizedTest
    @CsvSource({
        "until=15m, 2030-01-31T11:45:00Z",
        "until=2030-01-31T09:00:00+01:00, 2030-01-31T08:00:00Z",
        "until=2030-01-31T09:00&zone=America/New_York, 2030-01-31T14:00:00Z",
        "until=2030-01-31%2009:00, 2030-01-31T09:00:00Z",
        "until=2030-01-31, 2030-02-01T00:00:00Z",
        "until=9999-01-31, 2200-01-01T00:00:00Z"
    })
    void aTimeIsAnAgeAnInstantOrALocalTime(String query, Instant until) {
        assertThat(TimeRange.of(new Fields(query), NOW).until()).isEqualTo(until);
    }

    @ParameterizedTest
    @ValueSource(strings = {"since=2030-13-01", "since=5y", "zone=Mars", "since=1m&until=2m"})
    void aBadOneIsRefused(String query) {
        assertThatThrownBy(() -> TimeRange.of(new Fields(query), NOW)).isInstanceOf(Problem.class);
    }
}
