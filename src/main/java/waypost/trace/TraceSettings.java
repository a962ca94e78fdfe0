package waypost.trace;

import waypost.config.Setting;

/** How much is remembered. */
public final class TraceSettings {
    public static final Setting<Integer> MEGABYTES = Setting.number("trace.megabytes", 24, 1, 4096, """
            About how much heap recent calls and registrations may take. When it is full, the oldest of the most common
            outcome go first, so a rare failure outlasts any load.""");

    private TraceSettings() {}
}
