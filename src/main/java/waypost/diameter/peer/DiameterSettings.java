package waypost.diameter.peer;

import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.proxy.Source;
import waypost.sip.HostPort;

/** This node's Diameter identity, and its peers. */
public final class DiameterSettings {
    public static final Setting<Optional<String>> HOST = Setting.optional(
            "diameter.host",
            Values::domain,
            "This node's Origin-Host, which no other node may share. Empty: no Diameter.");

    public static final Setting<Optional<String>> REALM =
            Setting.optional("diameter.realm", Values::domain, "This node's Origin-Realm. Empty: domain.");

    public static final Setting<Optional<InetAddress>> ADDRESS = Setting.optional(
            "diameter.address",
            Values::address,
            "The address that Diameter listens on and dials from. Empty: sip.address.");

    public static final Setting<Optional<Integer>> PORT = Setting.optional(
            "diameter.port",
            Values::port,
            "The TCP port that peers may dial, usually 3868. Empty: this node only dials.");

    public static final Setting<Optional<Integer>> TLS_PORT = Setting.optional(
            "diameter.tls-port", Values::port, "The same for TLS, usually 5868. It needs tls.certificate.");

    public static final Setting<List<Map.Entry<String, Source>>> PEERS =
            Setting.pairs("diameter.peers", "", DiameterSettings::place, """
            The only peers that are served, by Origin-Host. name=address:port is dialled and accepted; name=address or
            name=range is only accepted.""");

    public static final Setting<List<String>> TLS_PEERS = Setting.list(
            "diameter.tls-peers",
            "",
            Values::domain,
            "The peers that are dialled and accepted over TLS alone. The certificate of each must hold its name.");

    public static final Setting<List<String>> SERIAL_PEERS =
            Setting.list("diameter.serial-peers", "", Values::domain, """
            The peers that lose requests which arrive together, and so get one at a time. One whose Product-Name says
            PyHSS need not be listed.""");

    public static final Setting<Duration> TIMEOUT = Setting.of(
            "diameter.timeout",
            "3s",
            DiameterSettings::period,
            "How long a peer may take to answer before the next is tried.");

    public static final Setting<Duration> WATCHDOG = Setting.of(
            "diameter.watchdog",
            "30s",
            DiameterSettings::period,
            "How long a peer may be silent before it gets a DWR (Tw). After as long again, its connection is closed.");

    public static final Setting<Duration> RECONNECT = Setting.of(
            "diameter.reconnect",
            "5s",
            DiameterSettings::period,
            "The longest wait before a peer is dialled again (Tc). The first waits are shorter.");

    public static final Setting<Integer> MESSAGE_BYTES = Setting.number(
            "diameter.message-bytes",
            262_144,
            4096,
            0xfffffc,
            "The largest message that is read. A larger request is answered with 5015.");

    private DiameterSettings() {}

    private static Source place(String text) {
        Source source = Source.parse(text);
        if (source.port() != HostPort.NO_PORT && (text.contains("/") || source.port() == 0)) {
            throw new IllegalArgumentException("expected an address, an address and port, or a range");
        }
        return source;
    }

    private static Duration period(String text) {
        Duration period = Values.duration(text);
        if (period.toMillis() < 100 || period.compareTo(Duration.ofHours(1)) > 0) {
            throw new IllegalArgumentException("expected a time from 100ms to 1h");
        }
        return period;
    }
}
