package waypost.app;

import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.admin.service.DiameterState;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.diameter.peer.DiameterNode;
import waypost.diameter.peer.DiameterSettings;
import waypost.diameter.peer.Target;
import waypost.hss.HssSettings;
import waypost.proxy.NodeSettings;
import waypost.trace.Trace;
import waypost.transport.DiameterSockets;
import waypost.transport.SipThread;

/** Wires the Diameter stack, on a node that has an Origin-Host. */
final class DiameterModule implements Module {
    private static final long DPA_PATIENCE_MILLIS = 1000;

    private final @Nullable DiameterNode node;
    private final List<String> outsideHss;

    DiameterModule(Basics basics, SipThread thread, Trace trace) {
        Settings settings = basics.settings();
        outsideHss =
                settings.get(HssSettings.DIAMETER).stream().map(Target::name).toList();
        if (settings.get(DiameterSettings.HOST).isEmpty()) {
            node = null;
            if (!settings.get(DiameterSettings.PEERS).isEmpty()) {
                throw noHost(DiameterSettings.PEERS.key());
            }
            return;
        }
        InetAddress address = settings.get(DiameterSettings.ADDRESS).orElse(settings.get(NodeSettings.ADDRESS));
        node = new DiameterNode(
                settings,
                new DiameterSockets(settings, thread, address),
                thread,
                trace,
                basics.clock(),
                basics.meters());
    }

    Optional<DiameterNode> node() {
        return Optional.ofNullable(node);
    }

    Optional<DiameterState> state() {
        return node().map(stack -> new DiameterState(stack.host(), stack.peers(), stack.lastRefusal(), outsideHss));
    }

    /** @param user the setting or role that cannot do without it */
    DiameterNode nodeFor(String user) {
        return node().orElseThrow(() -> noHost(user));
    }

    private static SettingsException noHost(String user) {
        return new SettingsException(user + " needs " + DiameterSettings.HOST.key() + ", which is not set");
    }

    @Override
    public void beforeStop() {
        if (node != null) {
            node.disconnect()
                    .completeOnTimeout(null, DPA_PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        }
    }
}
