package waypost.dialog;

/** Settings of this package. */
public final class DialogSettings {
    private DialogSettings() {}
}
