package waypost.transport;

import java.time.Duration;
import waypost.config.Setting;

/** What a node accepts from the network. */
public final class LimitSettings {
    public static final Setting<Integer> MESSAGE_BYTES = Setting.number(
            "limits.message-bytes", 262_144, 2_048, 4_194_304, "The largest SIP message. A larger request gets 513.");

    public static final Setting<Integer> CONNECTIONS = Setting.number(
            "limits.connections",
            20_000,
            1,
            1_000_000,
            "The most TCP and TLS connections. One more is closed at once.");

    public static final Setting<Integer> CONNECTIONS_PER_ADDRESS = Setting.number(
            "limits.connections-per-address", 2_000, 1, 1_000_000, "The most connections that one address may open.");

    public static final Setting<Duration> SLOW_SENDER = Setting.duration("limits.slow-sender", "10s", """
            How long a connection may take over one message before it is closed. A new connection gets six times as
            long for its first.""");

    public static final Setting<Integer> REQUESTS_PER_SECOND = Setting.number(
            "limits.requests-per-second",
            10_000,
            1,
            10_000_000,
            "The most new requests that one unlisted address may send in a second. The rest get 503.");

    public static final Setting<Duration> ADMISSION_DELAY = Setting.duration("limits.admission-delay", "300ms", """
            How long a new request may wait for the SIP thread before it is shed with 503. Responses and requests
            inside a dialog go first, and are never shed.""");

    public static final Setting<Duration> BURST = Setting.duration("limits.burst", "4s", """
            How long new requests may queue without a break before any is shed. This rides out a burst, a pause of the
            collector, and the slow first seconds of a JVM.""");

    private LimitSettings() {}
}
