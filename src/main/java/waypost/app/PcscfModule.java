package waypost.app;

import java.util.List;
import waypost.dialog.Dialogs;
import waypost.proxy.Node;
import waypost.sip.NameAddress;

/** Wires the P-CSCF. */
final class PcscfModule implements Module {
    PcscfModule(
            Basics basics, Node node, StorageModule storage, HssModule hss, RoutingModule routing, MediaModule media) {}

    /** The P-CSCF's dialogs, if this node runs one. */
    List<Dialogs> dialogs() {
        return List.of();
    }

    /** Hears from an S-CSCF on this node that the binding with this Path is gone. */
    void bindingRemoved(List<NameAddress> path) {}
}
