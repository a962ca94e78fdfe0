package waypost.trace;

/** Settings of this package. */
public final class TraceSettings {
    private TraceSettings() {}
}
