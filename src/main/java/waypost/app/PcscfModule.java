package waypost.app;

import java.util.List;
import java.util.Optional;
import waypost.dialog.Dialogs;
import waypost.identity.PublicId;
import waypost.pcscf.Passwords;
import waypost.pcscf.Pcscf;
import waypost.pcscf.registration.ProtectedAddresses;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.sip.NameAddress;
import waypost.sip.Uri;

/** Wires the P-CSCF, if this node runs one. */
final class PcscfModule implements Module {
    private final Optional<Pcscf> pcscf;

    PcscfModule(
            Basics basics, Node node, StorageModule storage, HssModule hss, RoutingModule routing, MediaModule media) {
        pcscf = basics.runs(RoleName.PCSCF)
                ? Optional.of(new Pcscf(
                        new Pcscf.Surroundings(
                                node,
                                basics.settings(),
                                basics.dataFolder(),
                                basics.clock(),
                                basics.keys(),
                                basics.meters(),
                                storage.database(),
                                hss.identities(),
                                routing.exit(),
                                media.policy()),
                        basics.runs(RoleName.SCSCF)
                                ? new Passwords(hss.hss(), basics.settings().get(ScscfSettings.DIGEST_ALGORITHMS))
                                : null))
                : Optional.empty();
    }

    List<Dialogs> dialogs() {
        return pcscf.map(Pcscf::dialogs).stream().toList();
    }

    /** Starts an index of the handsets' addresses. Empty on a node without the role. */
    Optional<ProtectedAddresses> protectedAddresses() {
        return pcscf.map(Pcscf::protectedAddresses);
    }

    /** Hears from an S-CSCF on this node that a binding is gone. */
    void bindingRemoved(List<NameAddress> path, Uri contact) {
        pcscf.ifPresent(role -> role.bindingRemoved(path, contact));
    }

    @Override
    public void close() {
        pcscf.ifPresent(Pcscf::close);
    }

    /** Hears from an S-CSCF on this node which identities a binding now has. */
    void identitiesChanged(List<NameAddress> path, List<PublicId> identities) {
        pcscf.ifPresent(role -> role.identitiesChanged(path, identities));
    }
}
