package waypost.hss.cx;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;
import waypost.testkit.tools.Kamailio;

/** Other people's Diameter nodes. Each dials port 3868 of the nodes that it is given, and opens no Diameter port elsewhere than on loopback. */
final class OutsidePeers {
    /** TS 29.228's schema, as Debian's Kamailio ships it. */
    static final String SCHEMA = "/usr/share/doc/kamailio/examples/ims/scscf/CxDataType_Rel7.xsd";

    static final String RELAY = "dra.ims.test";

    private OutsidePeers() {}

    /** Kamailio finds a peer only by looking up its name, so a node's Origin-Host is its address. */
    static String nameOf(NodeProcess node) {
        return node.sip().getAddress().getHostAddress();
    }

    /** Starts Kamailio as icscf.ims.test and scscf.ims.test. */
    static void kamailio(Kamailio icscf, Kamailio scscf, NodeProcess hss) throws IOException {
        Path folder = Nodes.folder("kamailio-ims");
        Path database = folder.resolve("icscf.db");
        Commands.output("sqlite3", database.toString(), """
                create table nds_trusted_domains (trusted_domain text);
                create table s_cscf (id integer, s_cscf_uri text);
                create table s_cscf_capabilities (id_s_cscf integer, capability integer);
                insert into s_cscf values (1, 'sip:%s')""".formatted(scscf.hostPort()));
        for (Map.Entry<String, Kamailio> role :
                Map.of("icscf", icscf, "scscf", scscf).entrySet()) {
            Path cdp = Files.writeString(folder.resolve(role.getKey() + ".xml"), """
                    <?xml version="1.0" encoding="UTF-8"?>
                    <DiameterPeer FQDN="%s.ims.test" Realm="ims.test" Vendor_Id="10415" Product_Name="Kamailio"
                        AcceptUnknownPeers="0" DropUnknownOnDisconnect="1" Tc="5" Workers="2" QueueLength="64"
                        TransactionTimeout="15" SessionsHashSize="64" DefaultAuthSessionTimeout="60" MaxAuthSessionTimeout="60">
                      <Peer FQDN="%2$s" Realm="ims.test" port="3868"/>
                      <Acceptor port="3869" bind="%3$s"/>
                      <Auth id="16777216" vendor="10415"/>
                      <SupportedVendor vendor="10415"/>
                      <DefaultRoute FQDN="%2$s" metric="10"/>
                    </DiameterPeer>
                    """.formatted(
                    role.getKey(), nameOf(hss), role.getValue().hostPort().host()));
            role.getValue()
                    .start(Files.readString(Path.of("src/test/resources/kamailio", role.getKey() + ".cfg"))
                            .replace("@CDP@", cdp.toString())
                            .replace("@DATABASE@", database.toString())
                            .replace("@SCHEMA@", SCHEMA)
                            .replace("@ICSCF@", icscf.hostPort().toString())
                            .replace("@SCSCF@", scscf.hostPort().toString()));
        }
    }

    /**
     * Starts freeDiameter as a relay. It insists on a certificate, and on an address of its own that is not loopback,
     * which with no port it only advertises.
     */
    static Program relay(NodeProcess... nodes) throws IOException {
        Path folder = Nodes.folder("freediameter");
        Commands.run(new ProcessBuilder(("openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=" + RELAY
                                        + " -keyout dra.key -out dra.pem")
                                .split(" "))
                        .directory(folder.toFile()))
                .succeeded();
        Files.writeString(
                folder.resolve("relay.conf"),
                """
                Identity = "%s"; Realm = "ims.test";
                Port = 0; SecPort = 0; ListenOn = "192.0.2.1"; No_SCTP; TcTimer = 2;
                TLS_Cred = "dra.pem", "dra.key"; TLS_CA = "dra.pem";
                """.formatted(RELAY)
                        + Stream.of(nodes)
                                .map(node -> "ConnectPeer = \"%1$s\" { ConnectTo = \"%1$s\"; Port = 3868; No_TLS; };\n"
                                        .formatted(nameOf(node)))
                                .collect(Collectors.joining()));
        Program relay = Program.in(folder, List.of("freeDiameterd", "-c", "relay.conf"));
        for (NodeProcess unused : nodes) {
            relay.prints("-> 'STATE_OPEN'");
        }
        return relay;
    }
}
