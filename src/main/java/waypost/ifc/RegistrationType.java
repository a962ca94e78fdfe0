package waypost.ifc;

/** What a REGISTER does. */
public enum RegistrationType {
    INITIAL(0, "an initial registration"),
    REFRESH(1, "a re-registration"),
    REMOVAL(2, "a de-registration");

    private final int code;
    private final String words;

    RegistrationType(int code, String words) {
        this.code = code;
        this.words = words;
    }

    /** The number in Cx XML. */
    public int code() {
        return code;
    }

    String words() {
        return words;
    }
}
