package waypost.sms.pdu;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** TP-VP: how long the sender wants a message kept (TS 23.040 9.2.3.12). With neither part, the sender did not say. */
public record ValidityPeriod(
        @Nullable Duration relative, @Nullable Instant absolute) {
    public static final ValidityPeriod NONE = new ValidityPeriod(null, null);

    private static final String FIELD = "TP-VP";

    /** @param format TP-VPF */
    static ValidityPeriod read(PduReader pdu, int format) {
        return switch (format) {
            case 1 -> new ValidityPeriod(enhanced(new PduReader(pdu.octets(TimeStamps.OCTETS, FIELD))), null);
            case 2 -> new ValidityPeriod(relative(pdu.octet(FIELD)), null);
            case 3 -> new ValidityPeriod(null, TimeStamps.decode(pdu.octets(TimeStamps.OCTETS, FIELD), FIELD));
            default -> NONE;
        };
    }

    /** When a message that is submitted now expires, if the centre keeps none for longer than {@code longest}. */
    public Instant end(Instant now, Duration longest) {
        Instant wanted = relative != null ? now.plus(relative) : absolute;
        return wanted == null || wanted.isAfter(now.plus(longest)) ? now.plus(longest) : wanted;
    }

    private static Duration relative(int value) {
        if (value <= 143) {
            return Duration.ofMinutes(5L * (value + 1));
        }
        if (value <= 167) {
            return Duration.ofHours(12).plusMinutes(30L * (value - 143));
        }
        return Duration.ofDays(value <= 196 ? value - 166 : 7L * (value - 192));
    }

    private static @Nullable Duration enhanced(PduReader value) {
        int indicator = value.octet(FIELD);
        int last = indicator;
        while ((last & 0x80) != 0) {
            last = value.octet(FIELD);
        }
        return switch (indicator & 7) {
            case 1 -> relative(value.octet(FIELD));
            case 2 -> Duration.ofSeconds(value.octet(FIELD));
            case 3 ->
                Duration.ofHours(TimeStamps.number(value.octet(FIELD)))
                        .plusMinutes(TimeStamps.number(value.octet(FIELD)))
                        .plusSeconds(TimeStamps.number(value.octet(FIELD)));
            default -> null;
        };
    }
}
