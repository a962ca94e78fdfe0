package waypost.sms.queue;

import java.util.Arrays;
import java.util.Locale;

/** A message's fate, with the TP-ST that reports it (TS 23.040 9.2.3.15). */
public enum MessageState {
    WAITING(0x30),
    DELIVERED(0x00),
    /** The recipient's phone kept refusing it. */
    FAILED(0x40),
    EXPIRED(0x46),
    /** An admin withdrew it, or removed its recipient. */
    CANCELLED(0x48);

    private final int status;

    MessageState(int status) {
        this.status = status;
    }

    static MessageState reportedAs(int status) {
        return Arrays.stream(values())
                .filter(state -> state.status == status)
                .findFirst()
                .orElseThrow();
    }

    int status() {
        return status;
    }

    public String words() {
        return name().toLowerCase(Locale.ROOT);
    }
}
