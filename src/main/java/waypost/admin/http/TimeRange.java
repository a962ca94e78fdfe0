package waypost.admin.http;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import waypost.config.Values;

/** The {@code since} and {@code until} of a search. The first is inside the range, and the second is not. */
public record TimeRange(Instant since, Instant until) {
    private static final Instant LATEST = Instant.parse("2200-01-01T00:00:00Z");

    /** A time with no offset is in the query's {@code zone}, or else in UTC. A date as {@code until} is included. */
    public static TimeRange of(Fields query, Instant now) {
        ZoneId zone = query.text("zone").isEmpty() ? ZoneOffset.UTC : query.parsed("zone", TimeRange::zone);
        TimeRange range = new TimeRange(
                query.parsed("since", text -> text.isEmpty() ? Instant.EPOCH : instant(text, zone, now, 0)),
                query.parsed("until", text -> text.isEmpty() ? LATEST : instant(text, zone, now, 1)));
        if (range.until.isBefore(range.since)) {
            throw new Problem(400, "until: that is earlier than since").with("field", "until");
        }
        return range;
    }

    public boolean holds(Instant time) {
        return !time.isBefore(since) && time.isBefore(until);
    }

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("expected a time zone such as Europe/Berlin or +01:00", e);
        }
    }

    private static Instant instant(String typed, ZoneId zone, Instant now, int daysAfterDate) {
        try {
            Instant time = read(typed, zone, now, daysAfterDate);
            return time.isBefore(Instant.EPOCH) ? Instant.EPOCH : time.isAfter(LATEST) ? LATEST : time;
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "expected a time such as 2030-01-31T09:00:00Z, a date, or an age such as 15m", e);
        }
    }

    private static Instant read(String typed, ZoneId zone, Instant now, int daysAfterDate) {
        if (typed.matches("\\d+ ?[a-z]+")) {
            return now.minus(Values.duration(typed));
        }
        // A space is either in place of the T, or the plus of an offset that the client did not escape.
        String text = typed.replaceFirst("^(.{10}) ", "$1T").replace(' ', '+');
        if (!text.contains("T")) {
            return LocalDate.parse(text)
                    .plusDays(daysAfterDate)
                    .atStartOfDay(zone)
                    .toInstant();
        }
        return text.matches(".*T[\\d:.]*")
                ? LocalDateTime.parse(text).atZone(zone).toInstant()
                : OffsetDateTime.parse(text).toInstant();
    }
}
