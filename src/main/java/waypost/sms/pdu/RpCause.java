package waypost.sms.pdu;

import java.util.Arrays;
import java.util.Locale;

/** The causes of an RP-ERROR (TS 24.011 8.2.5.4). */
public enum RpCause {
    UNASSIGNED_NUMBER(1),
    TRANSFER_REJECTED(21),
    MEMORY_CAPACITY_EXCEEDED(22),
    TEMPORARY_FAILURE(41),
    CONGESTION(42),
    FACILITY_NOT_IMPLEMENTED(69),
    INVALID_TRANSFER_REFERENCE(81),
    SEMANTICALLY_INCORRECT_MESSAGE(95),
    INVALID_MANDATORY_INFORMATION(96),
    MESSAGE_TYPE_NOT_IMPLEMENTED(97),
    PROTOCOL_ERROR(111);

    private final int code;

    RpCause(int code) {
        this.code = code;
    }

    public int code() {
        return code;
    }

    /** Such as "cause 22 (memory capacity exceeded)". A phone may give a code that is not listed here. */
    public static String describe(int code) {
        return "cause " + code
                + Arrays.stream(values())
                        .filter(cause -> cause.code == code)
                        .map(cause ->
                                " (" + cause.name().toLowerCase(Locale.ROOT).replace('_', ' ') + ")")
                        .findFirst()
                        .orElse("");
    }
}
