package waypost.mmtel;

import java.net.InetAddress;
import java.time.Duration;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;

/** Call services, and the port on which handsets set them. */
public final class MmtelSettings {
    public static final Setting<Integer> MAX_DIVERSIONS =
            Setting.number("mmtel.max-diversions", 5, 1, 10, "How many times one call may be forwarded.");

    public static final Setting<Duration> NOT_REACHABLE_TIMER = Setting.duration(
            "mmtel.not-reachable-timer",
            "15s",
            "How long a phone may take to begin ringing before forwarding when not reachable applies.");

    public static final Setting<Optional<Integer>> UT_PORT = Setting.optional("ut.port", Values::port, """
            A port that serves only users' call settings (Ut), for handsets, which expect 80 or 443. On a node with the
            P-CSCF, a handset that is registered over IPsec needs no password there. Empty: none.""");

    public static final Setting<Optional<InetAddress>> UT_ADDRESS =
            Setting.optional("ut.address", Values::address, "The address of that port. Empty: sip.address.");

    public static final Setting<Boolean> UT_TLS =
            Setting.flag("ut.tls", false, "Whether that port speaks HTTPS, with tls.certificate.");

    private MmtelSettings() {}
}
