package waypost.dialog;

import java.time.Duration;
import waypost.config.Setting;

/** How long dialogs live, and how many there may be. */
public final class DialogSettings {
    public static final Setting<Duration> SESSION_EXPIRES = Setting.duration("dialog.session-expires", "30m", """
            The session timer (RFC 4028) that the P-CSCF asks for when a phone asks for none. It takes effect if either
            phone supports session timers. 0: ask for none.""");

    public static final Setting<Duration> MAX_AGE = Setting.duration(
            "dialog.max-age", "24h", "How long any call may last before the network ends it with a BYE each way.");

    public static final Setting<Integer> LIMIT = Setting.number("dialog.limit", 500_000, 1, Integer.MAX_VALUE, """
            How many calls and subscriptions a P-CSCF or S-CSCF tracks at once; more get 503. A call counts once for
            each of its phones that the role serves.""");

    private DialogSettings() {}
}
