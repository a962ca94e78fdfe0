package waypost.app;

import waypost.gruu.Gruus;
import waypost.icscf.Icscf;
import waypost.proxy.Node;
import waypost.proxy.RoleName;

/** Wires the I-CSCF. */
final class IcscfModule implements Module {
    IcscfModule(Basics basics, Node node, HssModule hss, RoutingModule routing) {
        if (basics.runs(RoleName.ICSCF)) {
            node.provide(
                    RoleName.ICSCF,
                    new Icscf(
                            node,
                            hss.hss(),
                            hss.identities(),
                            new Gruus(basics.keys()),
                            basics.settings(),
                            basics.clock()));
        }
    }
}
