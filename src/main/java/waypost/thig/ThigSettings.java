package waypost.thig;

/** Settings of this package. */
public final class ThigSettings {
    private ThigSettings() {}
}
