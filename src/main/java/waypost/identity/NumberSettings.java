package waypost.identity;

/** Settings of this package. */
public final class NumberSettings {
    private NumberSettings() {}
}
