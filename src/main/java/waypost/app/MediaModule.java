package waypost.app;

import io.micrometer.core.instrument.Gauge;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.media.MediaPolicy;
import waypost.media.Pdf;
import waypost.media.bearer.BearerSettings;
import waypost.media.bearer.Bearers;
import waypost.media.bearer.PolicyServer;
import waypost.media.n5.N5Settings;
import waypost.media.n5.Pcf;
import waypost.media.rx.Pcrf;
import waypost.media.rx.RxSettings;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Database;
import waypost.transport.Http2Sockets;
import waypost.transport.SipThread;

/** Wires media policy and the PDF. */
final class MediaModule implements Module {
    private final Pdf pdf;
    private final MediaPolicy policy;
    private @Nullable Pcf pcf;

    MediaModule(Basics basics, Node node) {
        pdf = new Pdf(basics.settings(), basics.clock());
        policy = new MediaPolicy(basics.settings(), pdf);
        node.scheduler().every(Duration.ofHours(1), pdf::sweep);
        Gauge.builder("waypost.pdf.calls", pdf, Pdf::calls).register(basics.meters());
    }

    /** Puts Rx or N5 behind the PDF, if this node has a P-CSCF and the settings name a policy server. */
    void reserveBearers(Basics basics, Node node, Database database, DiameterModule diameter, SipThread thread) {
        Settings settings = basics.settings();
        boolean hasPcrf = !settings.get(RxSettings.PCRF).isEmpty();
        boolean hasPcf = settings.get(N5Settings.PCF).isPresent();
        String either = RxSettings.PCRF.key() + " or " + N5Settings.PCF.key();
        if (hasPcrf && hasPcf) {
            throw new SettingsException("Set " + either + ", not both: a P-CSCF serves one packet core");
        }
        if (!hasPcrf && !hasPcf && settings.get(BearerSettings.REQUIRED)) {
            throw new SettingsException(BearerSettings.REQUIRED.key() + " needs " + either);
        }
        if (!basics.runs(RoleName.PCSCF) || (!hasPcrf && !hasPcf)) {
            return;
        }
        pcf = hasPcf
                ? new Pcf(
                        new Http2Sockets(thread, node.address().bound(), basics.clock()),
                        node,
                        settings,
                        basics.meters())
                : null;
        PolicyServer server = pcf != null ? pcf : new Pcrf(diameter.nodeFor(RxSettings.PCRF.key()), node, settings);
        pdf.reserveThrough(new Bearers(server, node, database, settings, basics.clock(), basics.meters()));
    }

    /** Empty without N5. */
    Optional<Pcf> pcf() {
        return Optional.ofNullable(pcf);
    }

    MediaPolicy policy() {
        return policy;
    }

    Pdf pdf() {
        return pdf;
    }
}
