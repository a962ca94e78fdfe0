package waypost.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Two networks that reach each other only over TLS, and check each other's certificates. */
class TlsBetweenNetworksIT {
    private static final String OTHER_PARTNER = Nodes.newAddress();
    private static final String IMPOSTOR = Nodes.newAddress();
    private static Authority authority;
    private static NodeProcess east;
    private static NodeProcess west;

    @BeforeAll
    static void start() {
        authority = new Authority();
        east = Nodes.node("east");
        west = Nodes.node("west");
        authority.issue("stranger", "DNS:stranger.test");
        authority.issue("north", "DNS:sip.north.test");
        partner(east, "east.test", west, "west.test");
        partner(west, "west.test", east, "east.test");
        east.set("peers.partners", "west.test=" + address(west) + ",north.test=" + OTHER_PARTNER);

        east.set("routing.routes", "west.test=" + overTls(address(west)) + ",impostor.test=" + overTls(IMPOSTOR));
        NodeProcess.startAll(east, west);
    }

    private static void partner(NodeProcess node, String domain, NodeProcess other, String otherDomain) {
        authority.issue(domain, "DNS:" + domain + ",IP:" + address(node));
        authority
                .equip(node, domain)
                .set("domain", domain)
                .set("sip.transport", "tls")
                .set("peers.partners", otherDomain + "=" + address(other))
                .set("routing.routes", otherDomain + "=" + overTls(address(other)));
    }

    private static String address(NodeProcess node) {
        return node.hostPort().host();
    }

    private static String overTls(String address) {
        return "sip:" + address + ":5061;transport=tls";
    }

    private static RawPeer connectsToEast(String from, String certificate) throws Exception {
        return new RawPeer(authority
                .client(certificate)
                .getSocketFactory()
                .createSocket(east.sip().getAddress(), 5061, Addresses.literal(from), 0));
    }

    @Test
    void aCallCrossesOverTlsAndIsEndedFromTheFarSide() {
        Call call = Network.of(east)
                .registered("alice")
                .callsWithPreconditions(Network.of(west).registered("bob"));

        assertThat(call.invite().values("Via"))
                .anyMatch(via -> via.startsWith("SIP/2.0/TLS " + address(east) + ":5061"));
        assertThat(call.calleeHangsUp().values("Via"))
                .anyMatch(via -> via.startsWith("SIP/2.0/TLS " + address(west) + ":5061"));
    }

    @Test
    void aNextHopWhoseCertificateNamesAnotherHostGetsNothing() throws Exception {
        try (var server = authority
                .client("stranger")
                .getServerSocketFactory()
                .createServerSocket(5061, 1, Addresses.literal(IMPOSTOR))) {
            Outgoing invite = Network.of(east).registered("alice").invites("sip:bob@impostor.test");
            try (RawPeer impostor = new RawPeer(server.accept())) {
                assertThat(impostor.isClosedByTheNode()).isTrue();
            }

            invite.receives(503);
            assertThat(east.api().trace(invite.callId()).toString()).contains("No subject alternative");
        }
    }

    @Test
    void aListedPeerMustProveItsNameAndAPhoneNeedNot() throws Exception {
        String ping = RawPeer.ping(east.sip(), "");
        try (RawPeer phone = connectsToEast(Nodes.newAddress(), null);
                RawPeer proven = connectsToEast(OTHER_PARTNER, "north")) {
            assertThat(phone.sends(ping).readsResponse()).startsWith("SIP/2.0 200");
            assertThat(proven.sends(ping).readsResponse()).startsWith("SIP/2.0 ");
        }
        for (String certificate : Arrays.asList("stranger", null)) {
            try (RawPeer peer = connectsToEast(OTHER_PARTNER, certificate)) {
                assertThatThrownBy(
                                () -> peer.sends(RawPeer.ping(east.sip(), "")).readsResponse())
                        .isInstanceOf(IOException.class)
                        .isNotInstanceOf(java.net.SocketTimeoutException.class);
            }
        }
    }

    @Test
    @Timeout(180)
    void theAdminPortSpeaksHttps() throws Exception {
        NodeProcess secure = Nodes.node("https");
        authority.issue("https", "IP:" + address(secure));
        authority.equip(secure, "https").set("http.tls", true).launch();
        org.awaitility.Awaitility.await()
                .forever()
                .until(() -> secure.log().contains("Waypost is ready")
                        || !secure.process().isAlive());

        URI health = URI.create(secure.api().url().replace("http:", "https:") + "/health");
        HttpResponse<String> response = HttpClient.newBuilder()
                .sslContext(authority.client(null))
                .build()
                .send(HttpRequest.newBuilder(health).build(), HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).isEqualTo(200);
    }
}
