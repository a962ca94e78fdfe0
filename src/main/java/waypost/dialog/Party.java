package waypost.dialog;

/** One end of a dialog. A subscriber counts as the caller, and a notifier as the callee. */
public enum Party {
    CALLER,
    CALLEE;

    public Party other() {
        return this == CALLER ? CALLEE : CALLER;
    }
}
