package waypost.ifc;

/** Whom a request is served for. */
public enum SessionCase {
    ORIGINATING(0, "originating"),
    TERMINATING_REGISTERED(1, "terminating, registered"),
    TERMINATING_UNREGISTERED(2, "terminating, unregistered"),
    ORIGINATING_UNREGISTERED(3, "originating, unregistered"),
    /** The served user diverts a call that was meant for them. */
    ORIGINATING_CDIV(4, "originating, after a diversion");

    private final int code;
    private final String words;

    SessionCase(int code, String words) {
        this.code = code;
        this.words = words;
    }

    /** The number in Cx XML. */
    public int code() {
        return code;
    }

    public String words() {
        return words;
    }

    public boolean isOriginating() {
        return this != TERMINATING_REGISTERED && this != TERMINATING_UNREGISTERED;
    }
}
