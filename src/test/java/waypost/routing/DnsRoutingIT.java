package waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.INVITE;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.testkit.Housekeeping;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Calls that a node routes by what DNS says. */
class DnsRoutingIT {
    private static Network network;
    private static Phone silent;
    private static Phone overloaded;
    private static Phone working;
    private static Phone gateway;
    private static DatagramSocket deadResolver;

    @BeforeAll
    static void start() throws IOException {
        String far = Nodes.newAddress();
        silent = Network.peer("silent", "far.test", far).withoutTrying().open();
        overloaded = Network.peer("overloaded", "far.test", far).open();
        working = Network.peer("bob", "far.test", far).open();
        gateway = Network.peer("gateway", "pstn.test", Nodes.newAddress()).open();
        deadResolver = Housekeeping.closeLater(new DatagramSocket(0, InetAddress.getLoopbackAddress()));
        Dnsmasq dns = new Dnsmasq(
                "host-record=sip.far.test," + far,
                "naptr-record=far.test,10,1,s,SIP+D2U,,_pool.far.test",
                "srv-host=_pool.far.test,sip.far.test," + silent.address().getPort() + ",1",
                "srv-host=_pool.far.test,sip.far.test," + overloaded.address().getPort() + ",2",
                "srv-host=_pool.far.test,sip.far.test," + working.address().getPort() + ",3",
                "srv-host=_sip._udp.enum.test,sip.far.test," + working.address().getPort(),
                "naptr-record=1.0.1.0.5.5.5.1.0.3.1.e164.arpa,10,1,u,E2U+sip,!^.*$!sip:bob@enum.test!",
                "server=/dead.test/127.0.0.1#" + deadResolver.getLocalPort());
        network = Network.of(Nodes.node("dns")
                .set("routing.resolvers", dns.address())
                .set("routing.dns-timeout", "4s")
                .set("routing.breakout", "+49=" + gateway.hostPort())
                .set("sip.failover-timeout", "1s")
                .start());
    }

    @Test
    void aCallFailsOverPastSilenceAndA503() {
        Outgoing invite = network.registered("alice").invites("sip:bob@far.test");

        silent.receives(INVITE);
        overloaded.receives(INVITE).answers(503).receivesAck();

        Call.plain(invite, working).calleeHangsUp();
    }

    @Test
    void aNumberGoesByEnumElseToItsGatewayElseNowhere() {
        Phone alice = network.registered("alice");

        Call byEnum = Call.plain(alice.invites("tel:+1-301-555-0101"), working);
        Call byGateway = Call.plain(alice.invites("tel:+4930901820"), gateway);
        alice.invites("tel:+13015550199").receives(404);

        assertThat(byEnum.invite().uri()).hasToString("sip:bob@enum.test");
        assertThat(byGateway.invite().uri().user()).isEqualTo("+4930901820");
        byEnum.callerHangsUp();
        byGateway.callerHangsUp();
    }

    @Test
    void aDeadResolverFailsItsCallWith504AndHoldsUpNoOther() throws IOException {
        Phone alice = network.registered("alice");
        Phone carol = network.registered("carol");
        alice.calls(carol).callerHangsUp();
        Outgoing stuck = alice.invites("sip:bob@dead.test");
        deadResolver.setSoTimeout(20_000);
        deadResolver.receive(new DatagramPacket(new byte[512], 512));

        alice.calls(carol).callerHangsUp();

        assertThat(stuck.responses()).noneMatch(SipResponse::isFinal);
        stuck.receives(504);
        assertThat(network.api().trace(stuck.callId()).toString())
                .contains("gave no usable answer for NAPTR dead.test");
    }
}
