package waypost.pcscf;

import waypost.pcscf.ipsec.Security;
import waypost.proxy.Node;

/** The procedures of TS 24.229 5.2, among which {@link PcscfServlet} chooses. */
record Procedures(
        Node node,
        Security security,
        Registering registering,
        Originating originating,
        Terminating terminating,
        InDialog inDialog,
        RegWatcher watcher) {}
