package waypost.pcscf.ipsec;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Transport;
import waypost.pcscf.PcscfSettings;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;

/** Finds out, at start-up, whether associations can be installed, and opens the protected ports if so. */
final class IpsecStart {
    private static final Logger LOG = LoggerFactory.getLogger(IpsecStart.class);

    private IpsecStart() {}

    /** Null when IPsec is off or cannot work here. */
    static @Nullable InstallerThread start(Settings settings, Path dataFolder, Node node) {
        IpsecMode mode = settings.get(PcscfSettings.IPSEC);
        if (mode == IpsecMode.OFF) {
            return null;
        }
        List<Integer> ports = ports(settings, node.address());
        InstallerThread installer;
        try {
            InetAddress local = localAddress(node.address());
            installer = new InstallerThread(
                    mode == IpsecMode.KERNEL
                            ? new XfrmInstaller(local, new IpCommand())
                            : new RecordingInstaller(local, dataFolder.resolve("ipsec-record.txt")),
                    ports);
        } catch (IOException e) {
            LOG.warn("IPsec associations cannot be installed, so ipsec-3gpp is not offered: {}", e.getMessage());
            return null;
        }
        if (mode == IpsecMode.RECORD) {
            LOG.warn(
                    "{} is record: phones are offered ipsec-3gpp, but nothing is protected", PcscfSettings.IPSEC.key());
        }
        try {
            for (int port : ports) {
                Setting<?> setting =
                        port == ports.get(0) ? PcscfSettings.IPSEC_SERVER_PORT : PcscfSettings.IPSEC_CLIENT_PORTS;
                node.wire().listen(port, setting.key());
                node.address().addPort(port);
            }
        } catch (RuntimeException e) {
            installer.close();
            throw e;
        }
        return installer;
    }

    /** The server port, and then the client ports. */
    private static List<Integer> ports(Settings settings, NodeAddress address) {
        List<Integer> ports = new ArrayList<>(settings.get(PcscfSettings.IPSEC_CLIENT_PORTS));
        if (ports.size() < 2) {
            throw new SettingsException(PcscfSettings.IPSEC_CLIENT_PORTS.key() + " needs at least two ports");
        }
        ports.add(0, settings.get(PcscfSettings.IPSEC_SERVER_PORT));
        if (Set.copyOf(ports).size() < ports.size()
                || ports.contains(address.portFor(Transport.UDP))
                || ports.contains(address.portFor(Transport.TLS))) {
            throw new SettingsException(PcscfSettings.IPSEC_SERVER_PORT.key() + " and "
                    + PcscfSettings.IPSEC_CLIENT_PORTS.key() + " must differ from each other and from the SIP ports");
        }
        return List.copyOf(ports);
    }

    private static InetAddress localAddress(NodeAddress address) throws IOException {
        if (address.bound().isAnyLocalAddress()) {
            throw new IOException("an association needs one address, and sip.address is a wildcard");
        }
        return address.bound();
    }
}
