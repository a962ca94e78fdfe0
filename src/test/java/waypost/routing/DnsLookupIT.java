package waypost.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.routing.NextHopsTest.describe;
import static waypost.routing.NextHopsTest.invite;
import static waypost.routing.NextHopsTest.settings;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.xbill.DNS.Message;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.Type;
import waypost.config.Settings;
import waypost.proxy.NodeAddress;
import waypost.server.launch.Ports;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The look-ups themselves, against a real DNS server. */
class DnsLookupIT {
    private static Dnsmasq server;
    private Dns dns;

    @BeforeAll
    static void serve() {
        server = new Dnsmasq(
                "naptr-record=naptr.test,20,1,s,SIP+D2U,,_sip._udp.srv.test",
                "naptr-record=naptr.test,10,1,s,SIP+D2T,,_stream.naptr.test",
                "naptr-record=naptr.test,5,1,s,SIP+D2S,,_sctp.naptr.test",
                "srv-host=_stream.naptr.test,one.test,5071",
                "srv-host=_sip._udp.srv.test,two.test,5073,20",
                "srv-host=_sip._udp.srv.test,one.test,5072,10",
                "srv-host=_sip._udp.closed.test",
                "host-record=closed.test,192.0.2.9",
                "host-record=one.test,192.0.2.1,2001:db8::1",
                "host-record=two.test,192.0.2.2",
                "host-record=cached.test,192.0.2.3",
                "cname=alias.test,two.test",
                "naptr-record=1.0.0.5.5.5.1.e164.arpa,10,1,u,E2U+email:mailto,!^.*$!mailto:bob@one.test!",
                "naptr-record=1.0.0.5.5.5.1.e164.arpa,15,1,u,E2U+sip,!(broken!sip:x@one.test!",
                "naptr-record=1.0.0.5.5.5.1.e164.arpa,20,1,u,E2U+sip,!^\\+1(.*)$!sip:\\1@one.test!");
    }

    @AfterEach
    void close() {
        dns.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1 | sip:naptr.test             | 192.0.2.1:5071 (TCP), 192.0.2.1:5072 (UDP), 192.0.2.2:5073 (UDP)
            127.0.0.1 | sip:srv.test               | 192.0.2.1:5072 (UDP), 192.0.2.2:5073 (UDP)
            127.0.0.1 | sip:one.test;transport=tcp | 192.0.2.1:5060 (TCP)
            127.0.0.1 | sip:closed.test:5080       | 192.0.2.9:5080 (UDP)
            127.0.0.1 | sip:alias.test             | 192.0.2.2:5060 (UDP)
            ::1       | sip:srv.test               | [2001:db8::1]:5072 (UDP)
            """)
    void naptrSrvAndAddressRecordsGiveTheOrder(String node, String uri, String targets) {
        assertThat(describe(
                        locator("sip.address=" + node).locate(Uri.parse(uri)).join()))
                .isEqualTo(targets);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:nowhere.test", "sip:closed.test"})
    void aDomainWithoutSipHasNoRoute(String uri) {
        assertThatThrownBy(locator().locate(Uri.parse(uri))::join).hasMessageContaining("DNS has no address");
    }

    @ParameterizedTest
    @ValueSource(ints = {Rcode.SERVFAIL, Rcode.NOTIMP, Rcode.REFUSED})
    void anErrorForNaptrLeadsOnToSrv(int rcode) throws IOException {
        try (DatagramSocket resolver = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            new Thread(() -> refuseNaptr(resolver, rcode)).start();
            NextHops locator = locator("routing.resolvers=127.0.0.1:" + resolver.getLocalPort());

            assertThat(describe(locator.locate(Uri.parse("sip:srv.test")).join()))
                    .isEqualTo("192.0.2.1:5072 (UDP), 192.0.2.2:5073 (UDP)");
        }
    }

    /** Passes every other query to the real server, until the socket is closed. */
    private static void refuseNaptr(DatagramSocket resolver, int rcode) {
        SimpleResolver real = new SimpleResolver(new InetSocketAddress(
                InetAddress.getLoopbackAddress(),
                HostPort.parse(server.address()).port()));
        try {
            while (true) {
                DatagramPacket packet = new DatagramPacket(new byte[1500], 1500);
                resolver.receive(packet);
                Message reply = real.send(new Message(Arrays.copyOf(packet.getData(), packet.getLength())));
                if (reply.getQuestion().getType() == Type.NAPTR) {
                    reply.getHeader().setRcode(rcode);
                }
                packet.setData(reply.toWire());
                resolver.send(packet);
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    @Test
    void aCachedAnswerNeedsNoWaitAndNoQuery() {
        NextHops locator = locator();
        locator.locate(Uri.parse("sip:cached.test")).join();

        assertThat(locator.locate(Uri.parse("sip:cached.test"))).isCompleted();
        assertThat(server.queriesFor("cached.test")).isOne();
    }

    @Test
    void theNextResolverAnswersForASilentOne() throws IOException {
        try (DatagramSocket silent = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
            NextHops locator = locator(
                    "routing.resolvers=127.0.0.1:" + silent.getLocalPort() + "," + server.address(),
                    "routing.dns-timeout=4s");

            assertThat(describe(locator.locate(Uri.parse("sip:two.test:5060")).join()))
                    .isEqualTo("192.0.2.2:5060 (UDP)");
        }
    }

    @Test
    void enumComesFirstThenTheGatewayWithTheLongestPrefix() {
        NumberRouter numbers =
                new NumberRouter(open("routing.breakout=+1=192.0.2.7,+1555=sip:192.0.2.8;transport=tcp"), dns);
        SipRequest invite = invite("tel:+1");

        assertThat(numbers.route(invite, "+1555001").join().request().nextHop()).hasToString("sip:555001@one.test");
        assertThat(numbers.route(invite, "+1555002").join().request().nextHop())
                .hasToString("sip:192.0.2.8;transport=tcp;lr");
        assertThat(numbers.route(invite, "+1666002").join().request().nextHop()).hasToString("sip:192.0.2.7;lr");
        assertThatThrownBy(numbers.route(invite, "+4930")::join).hasMessageContaining("no breakout route covers it");
    }

    @Test
    void aNumberReachesItsGatewayWhileDnsIsDown() {
        String nobody = "127.0.0.1:" + Ports.free(InetAddress.getLoopbackAddress());
        NumberRouter numbers = new NumberRouter(open("routing.resolvers=" + nobody, "routing.breakout=192.0.2.7"), dns);

        assertThat(numbers.route(invite("tel:+1"), "+1555001").join().reason())
                .isEqualTo("ENUM did not answer for +1555001, so it goes to the gateway 192.0.2.7.");
    }

    private NextHops locator(String... assignments) {
        Settings settings = open(assignments);
        return new NextHops(settings, new NodeAddress(settings), dns);
    }

    private Settings open(String... assignments) {
        Stream<String> defaults = Stream.of("routing.resolvers=" + server.address(), "routing.dns-timeout=20s");
        Settings settings =
                settings(Stream.concat(defaults, Arrays.stream(assignments)).toArray(String[]::new));
        dns = new Dns(settings);
        return settings;
    }
}
