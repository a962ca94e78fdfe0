package waypost.thig;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.keys.KeyRing;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.proxy.Arrival;
import waypost.proxy.Destination;
import waypost.proxy.Node;
import waypost.proxy.NodeAddress;
import waypost.proxy.Outlet;
import waypost.proxy.Peers;
import waypost.proxy.RoleName;
import waypost.routing.Dns;
import waypost.routing.NextHops;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;
import waypost.testkit.Inert;

/** A THIG on a node without sockets. A test plays its neighbours, and sees what it sends them. */
final class Border {
    static final String DOOR = "192.0.2.1:5060";
    static final String SCSCF = "10.0.0.2:5060";
    static final String VISITED = "198.51.100.1:5060";
    static final String STRANGER = "203.0.113.1:5060";
    static final String SECRET = "the-first-secret-of-the-tests";

    final Inside inside;
    final TokenCipher cipher;
    final List<String> links = new ArrayList<>();
    private final Node node;

    Border(String mode) {
        this(mode, SECRET);
    }

    Border(String mode, String... secrets) {
        Settings settings = new Settings(AllSettings.CATALOG);
        for (String assignment : List.of(
                "domain=home.test",
                "sip.address=192.0.2.1",
                "thig.mode=" + mode,
                "thig.inner-names=vendor.example",
                "peers.nodes=10.0.0.0/24,[fd00::2]:5070",
                "peers.partners=visited.test=198.51.100.1,sub.home.test=198.51.100.2",
                "peers.untrusted=stranger.test=203.0.113.1",
                "routing.routes=visited.test=" + VISITED + ",core.home.test=" + SCSCF)) {
            settings = settings.withAssignment(assignment);
        }
        KeyRing keys = new KeyRing(List.of(secrets));
        NodeAddress address = new NodeAddress(settings);
        node = new Node(
                settings,
                address,
                new Peers(settings),
                new NextHops(settings, address, new Dns(settings)),
                new Inert(),
                new Links(),
                null);
        Thig thig = new Thig(settings, node, keys);
        node.install(RoleName.THIG, hop -> {
            if (hop.request().is("REGISTER")) {
                thig.onRegister(hop);
            } else {
                thig.onSessionRequest(hop);
            }
        });
        node.install(
                RoleName.ICSCF,
                hop -> hop.forward(hop.request().push(HeaderNames.ROUTE, Uri.parse("sip:scscf@" + SCSCF + ";lr"))));
        inside = new Inside(settings, address, node.peers());
        cipher = new TokenCipher(keys);
    }

    /** Gives the node a request from an address, under that sender's Via. */
    Passage receives(String source, SipRequest request) {
        HostPort from = HostPort.parse(source);
        Flow flow = new Flow(Transport.UDP, 5060, new InetSocketAddress(Addresses.literal(from.host()), from.port()));
        SipRequest sent =
                request.push(new Header(HeaderNames.VIA, "SIP/2.0/UDP " + source + ";branch=" + Tokens.branch()));
        Passage passage = new Passage();
        new Arrival(node, sent, flow).start(passage, passage.responses::add);
        return passage;
    }

    /** One transaction through the node. */
    static final class Passage implements Outlet {
        private final List<SipResponse> responses = new ArrayList<>();
        private SipRequest sent;
        private Destination destination;
        private Listener listener;

        @Override
        public Transaction send(SipRequest request, Destination to, Listener newListener) {
            sent = request.push(new Header(HeaderNames.VIA, "SIP/2.0/UDP " + DOOR + ";branch=" + Tokens.branch()));
            destination = to;
            listener = newListener;
            return reasons -> {};
        }

        SipRequest goesTo(String address) {
            assertThat(responses).isEmpty();
            assertThat(Addresses.hostPort(destination.flow().remote())).hasToString(address);
            return sent;
        }

        /** The next hop responds; returns the response as the sender gets it. */
        SipResponse answered(int status, UnaryOperator<SipResponse> edit) {
            listener.onResponse(edit.apply(sent.response(status)));
            return responses.get(responses.size() - 1);
        }

        void isRefusedWith(int status) {
            assertThat(sent).isNull();
            assertThat(responses).extracting(SipResponse::status).containsExactly(status);
        }
    }

    private final class Links extends Inert {

        @Override
        public void link(String callId, String otherCallId) {
            links.add(callId + " " + otherCallId);
        }
    }
}
