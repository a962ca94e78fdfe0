package waypost.app;

import waypost.hss.cx.server.CxServer;
import waypost.proxy.Node;
import waypost.proxy.RoleName;

/** Wires the hss role. */
final class CxServerModule implements Module {
    CxServerModule(
            Basics basics,
            Node node,
            DiameterModule diameter,
            StorageModule storage,
            HssModule hss,
            ScscfModule scscf) {
        if (basics.runs(RoleName.HSS)) {
            CxServer.install(
                    diameter.nodeFor("The hss role"),
                    node,
                    hss.hss(),
                    hss.subscribers(),
                    hss.identities(),
                    storage.database(),
                    scscf.defaultCriteria());
        }
    }
}
