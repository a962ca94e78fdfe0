package waypost.sms.pdu;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;

/** Times as seven pairs of swapped decimal digits (TS 23.040 9.2.3.11). */
final class TimeStamps {
    static final int OCTETS = 7;

    private static final int CENTURY = 2000;
    private static final int WEST = 0x08;
    private static final int QUARTER_HOUR_SECONDS = 900;

    private TimeStamps() {}

    /** In UTC: a phone shows it in its own zone. */
    static byte[] encode(Instant instant) {
        OffsetDateTime time = instant.atOffset(ZoneOffset.UTC);
        int[] fields = {
            time.getYear() % 100,
            time.getMonthValue(),
            time.getDayOfMonth(),
            time.getHour(),
            time.getMinute(),
            time.getSecond()
        };
        byte[] stamp = new byte[OCTETS];
        for (int i = 0; i < fields.length; i++) {
            stamp[i] = (byte) (((fields[i] % 10) << 4) | (fields[i] / 10));
        }
        return stamp;
    }

    static Instant decode(byte[] stamp, String field) {
        int zone = number(stamp[6] & ~WEST) * QUARTER_HOUR_SECONDS;
        try {
            return OffsetDateTime.of(
                            CENTURY + number(stamp[0]),
                            number(stamp[1]),
                            number(stamp[2]),
                            number(stamp[3]),
                            number(stamp[4]),
                            number(stamp[5]),
                            0,
                            ZoneOffset.ofTotalSeconds((stamp[6] & WEST) == 0 ? zone : -zone))
                    .toInstant();
        } catch (DateTimeException e) {
            throw new MalformedPduException(field + " is not a date and time");
        }
    }

    static int number(int swappedDigits) {
        return (swappedDigits & 0xF) * 10 + ((swappedDigits >> 4) & 0xF);
    }
}
