package waypost.app;

import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.thig.Thig;
import waypost.thig.ThigSettings;

/** Puts the THIG beside the I-CSCF, if the network hides itself. */
final class ThigModule implements Module {
    ThigModule(Basics basics, Node node) {
        if (basics.runs(RoleName.ICSCF) && basics.settings().get(ThigSettings.MODE) != ThigSettings.Mode.OFF) {
            node.provide(RoleName.THIG, new Thig(basics.settings(), node, basics.keys()));
        }
    }
}
