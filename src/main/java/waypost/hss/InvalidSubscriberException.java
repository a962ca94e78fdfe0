package waypost.hss;

/** Says why a change to subscribers was refused. Nothing was stored. */
public final class InvalidSubscriberException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String field;
    private final boolean conflict;

    public InvalidSubscriberException(String field, String sentence) {
        this(field, sentence, false);
    }

    public InvalidSubscriberException(String field, String sentence, boolean conflict) {
        super(sentence, null, false, false);
        this.field = field;
        this.conflict = conflict;
    }

    /** The part at fault: {@code privateId}, or a name from {@link SubscriberDraft}. */
    public String field() {
        return field;
    }

    /** Whether the fault is that something else already has, or uses, what was named. */
    public boolean isConflict() {
        return conflict;
    }
}
