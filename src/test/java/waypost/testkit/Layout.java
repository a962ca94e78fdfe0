package waypost.testkit;

import waypost.server.launch.NodeProcess;

/** The two networks that tests share. Each starts when it is first asked for, and stays for the whole run. */
public enum Layout {
    /** Every role on one node, with its embedded database. */
    ONE_NODE,
    /** A node for each role, on one PostgreSQL. */
    NODE_PER_ROLE;

    /** The address that both list under {@code peers.application-servers}. */
    public static final String APPLICATION_SERVERS = "127.9.0.1";

    /** The address of {@code partner.test}, in {@code peers.partners}. */
    public static final String PARTNER = "127.9.0.2";

    /** The address of {@code untrusted.test}, in {@code peers.untrusted}. */
    public static final String UNTRUSTED = "127.9.0.3";

    /** Their {@code scscf.min-expires}, which lets a test see a registration expire. */
    public static final int SHORTEST_REGISTRATION_SECONDS = 2;

    private Network network;
    private RuntimeException failedStart;

    public synchronized Network network() {
        if (network == null && failedStart == null) {
            try {
                network = start(this == ONE_NODE ? Network.of(Nodes.lasting("one-node")) : nodePerRole());
            } catch (RuntimeException e) {
                failedStart = e;
            }
        }
        if (failedStart != null) {
            throw new IllegalStateException(this + " did not start", failedStart);
        }
        return network;
    }

    private static Network start(Network network) {
        for (NodeProcess node : network.nodes()) {
            node.set("keys.secrets", Nodes.SECRET)
                    .set("scscf.min-expires", SHORTEST_REGISTRATION_SECONDS + "s")
                    .set("peers.application-servers", APPLICATION_SERVERS)
                    .set("peers.partners", "partner.test=" + PARTNER)
                    .set("peers.untrusted", "untrusted.test=" + UNTRUSTED);
        }
        Certificates.enableTls(network.pcscf());
        WebSockets.enable(network.pcscf());
        NodeProcess.startAll(network.nodes().toArray(NodeProcess[]::new));
        return network;
    }

    private static Network nodePerRole() {
        NodeProcess services =
                Nodes.lasting("services").set("roles", "sms,mmtel").set("hss.always", true);
        Network network = new Network(only("pcscf"), only("icscf"), only("scscf"), only("presence"), services);
        String database = Postgres.shared().newDatabase();
        for (NodeProcess node : network.nodes()) {
            node.set("database.url", database)
                    .set("peers.nodes", Nodes.addresses(network.nodes().toArray(NodeProcess[]::new)))
                    .set(
                            "routing.routes",
                            network.domain() + "=" + network.icscf().hostPort());
        }
        network.icscf().set("icscf.scscfs", "sip:" + network.scscf().hostPort());
        network.scscf().set("scscf.presence-server", "sip:" + network.presence().hostPort());
        network.scscf().set("scscf.sms-server", "sip:" + services.hostPort());
        network.scscf().set("scscf.mmtel-server", "sip:" + services.hostPort());
        return network;
    }

    private static NodeProcess only(String role) {
        return Nodes.lasting(role).set("roles", role);
    }
}
