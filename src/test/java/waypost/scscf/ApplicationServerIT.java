package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.ifc.SessionCase.ORIGINATING;
import static waypost.ifc.SessionCase.ORIGINATING_CDIV;
import static waypost.ifc.SessionCase.TERMINATING_REGISTERED;
import static waypost.ifc.SessionCase.TERMINATING_UNREGISTERED;
import static waypost.scscf.Profile.method;
import static waypost.scscf.Profile.side;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.ifc.SessionCase;
import waypost.proxy.RoleName;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Kamailio;

@ParameterizedClass
@EnumSource(Layout.class)
class ApplicationServerIT {
    private final Network net;
    private final Phone server;
    private final Phone other;

    ApplicationServerIT(Layout layout) {
        net = layout.network();
        server = Network.peer("as", "as.test", Nodes.newAddress()).open();
        other = Network.peer("other", "as.test", Nodes.newAddress()).open();
    }

    @Test
    void aCallPassesEachSidesProxiesInOrder() {
        Phone alice = new Profile()
                .required(server, method(INVITE))
                .required(other, method(INVITE))
                .registered(net, "alice");
        Phone bob = new Profile().required(server, side(TERMINATING_REGISTERED)).registered(net, "bob");

        Outgoing invite = alice.invites(bob);
        List<String> served = new ArrayList<>();
        for (Phone next : List.of(server, other, server)) {
            Incoming visit = next.receives(INVITE);
            served.add(visit.request().header("P-Served-User"));
            visit.proxies();
        }
        Call call = Call.plain(invite, bob);

        String asCaller = "<" + alice.identity() + ">;sescase=orig;regstate=reg";
        assertThat(served).containsExactly(asCaller, asCaller, "<" + bob.identity() + ">;sescase=term;regstate=reg");
        assertThat(call.invite().has("P-Served-User")).isFalse();
        assertThat(net.api().ladder(call.callId())).contains("matches: [the method is INVITE: yes]");
        call.calleeHangsUp();
    }

    @Test
    void theChargingVectorNamesBothNetworks() {
        Phone alice = new Profile().required(server, method(MESSAGE)).registered(net, "alice");
        Phone bob = net.registered("bob");

        alice.messages(bob.identity(), "hello");
        Outgoing relayed = server.receives(MESSAGE).proxies();
        bob.receives(MESSAGE).answers(200);

        String vector = relayed.request().header("P-Charging-Vector");
        assertThat(vector).startsWith("icid-value=").endsWith(";orig-ioi=ims.test");
        assertThat(relayed.receives(200).header("P-Charging-Vector")).isEqualTo(vector + ";term-ioi=ims.test");
    }

    @Test
    void aServerAnswersForAnUnregisteredUser() {
        Account bob =
                new Profile().required(server, side(TERMINATING_UNREGISTERED)).subscriber(net, "bob");

        Call voicemail = Call.plain(net.registered("alice").invites(bob.uri().toString()), server);

        assertThat(voicemail.invite().header("P-Served-User")).endsWith(";sescase=term;regstate=unreg");
        voicemail.calleeHangsUp();
    }

    @Test
    void aRedirectReachesTheCaller() {
        Outgoing invite = new Profile()
                .optional(server, method(INVITE))
                .registered(net, "alice")
                .invites("sip:old@ims.test");

        server.receives(INVITE).answers(302, Edits.header("Contact", "<sip:new@ims.test>"));

        assertThat(invite.receives(302).header("Contact")).isEqualTo("<sip:new@ims.test>");
    }

    @Test
    void aBackToBackAgentResumesTheChainInANewDialogAfterAnswering() {
        Phone alice = new Profile()
                .required(server, method(INVITE))
                .required(other, method(INVITE))
                .registered(net, "alice");
        Phone bob = net.registered("bob");
        Call first = Call.plain(alice.invites(bob), server);

        Outgoing onward = server.invites(
                bob.identity(),
                request -> request.with("Route", first.invite().values("Route").get(1))
                        .withLines("P-Asserted-Identity", first.invite().headers("P-Asserted-Identity")));
        other.receives(INVITE).proxies();
        Call second = Call.plain(onward, bob);

        assertThat(second.callId()).isNotEqualTo(first.callId());
        assertThat(second.invite().header("P-Asserted-Identity")).contains(alice.identity());
        second.calleeHangsUp();
        first.calleeHangsUp();
    }

    @Test
    void aDiversionSkipsTheCalleesOtherServicesAndRunsTheirDiversionCriteria() {
        Phone skipped = net.applicationServer("skipped");
        Phone carol = net.registered("carol");
        Phone bob = new Profile()
                .required(server, side(TERMINATING_REGISTERED))
                .required(skipped, side(TERMINATING_REGISTERED))
                .required(other, side(ORIGINATING_CDIV))
                .registered(net, "bob");

        Outgoing invite = net.registered("alice").invites(bob);
        server.receives(INVITE).proxies(request -> request.withUri(Uri.parse(carol.identity())));
        Incoming diverted = other.receives(INVITE);
        diverted.proxies();

        Call.plain(invite, carol).callerHangsUp();
        assertThat(diverted.request().header("P-Served-User")).startsWith("<" + bob.identity() + ">;orig-cdiv");
        assertThat(skipped.unreadRequests()).isEmpty();
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(
            value = RoleName.class,
            names = {"ICSCF", "SCSCF"})
    void aListedServerOriginatesForAnUnregisteredUser(RoleName entry) {
        Account alice = new Profile()
                .required(other, side(SessionCase.ORIGINATING_UNREGISTERED))
                .subscriber(net, "alice");
        Phone bob = net.registered("bob");
        String route = "<sip:" + entry.user() + "@" + (entry == RoleName.ICSCF ? net.icscf() : net.scscf()).hostPort()
                + ";lr;orig>";

        Outgoing message = net.applicationServer("alarm")
                .sends(
                        MESSAGE,
                        bob.identity(),
                        request -> request.with("Route", route)
                                .with("P-Asserted-Identity", alice.uri().bracketed()));
        other.receives(MESSAGE).proxies();

        assertThat(bob.receives(MESSAGE).answers(200).request().header("P-Asserted-Identity"))
                .contains(alice.user());
        message.receives(200);
    }

    @ParameterizedTest
    @CsvSource({"127.9.0.2, icscf", "127.9.0.2, scscf", "127.9.0.3, icscf", "127.9.0.3, scscf"})
    void anotherNetworkCannotOriginateForAUserAtHome(String source, String role) {
        Phone alice = net.registered("alice");
        String route =
                "<sip:" + role + "@" + ("icscf".equals(role) ? net.icscf() : net.scscf()).hostPort() + ";lr;orig>";

        Network.peer("mallory", "partner.test", source)
                .open()
                .sends(
                        MESSAGE,
                        alice.identity(),
                        request -> request.with("Route", route)
                                .with("P-Served-User", "<" + alice.identity() + ">")
                                .with("P-Asserted-Identity", "<" + alice.identity() + ">"))
                .receives(403);

        assertThat(alice.unreadRequests()).isEmpty();
    }

    @Test
    void origInARequestUriMakesNothingOriginating() {
        Phone alice = new Profile()
                .required(server, method(MESSAGE), side(ORIGINATING))
                .registered(net, "alice");
        Phone partner = Network.peer("mallory", "partner.test", Layout.PARTNER).open();

        partner.sends(
                        MESSAGE,
                        "sip:scscf@" + net.scscf().hostPort() + ";orig",
                        Edits.header("P-Asserted-Identity", "<" + alice.identity() + ">"))
                .receives(404);

        assertThat(server.unreadRequests()).isEmpty();
    }

    @Test
    void aForgedOrSpentTokenIsRefused() {
        Phone bob = net.registered("bob");
        Outgoing message = new Profile()
                .required(server, method(MESSAGE))
                .registered(net, "alice")
                .messages(bob.identity(), "hello");
        Incoming visit = server.receives(MESSAGE);
        String token = visit.request().values("Route").get(1);

        server.sends(MESSAGE, bob.identity(), Edits.header("Route", token.replace("odi=", "odi=0")))
                .receives(403);
        visit.answers(200);
        message.receives(200);
        server.sends(MESSAGE, bob.identity(), Edits.header("Route", token)).receives(403);

        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void aWildcardedServiceIdentityReachesItsServer() {
        String name = net.newAccount("room").user();
        net.api()
                .put(
                        "/api/v1/subscribers/" + name,
                        Map.of(
                                "publicIds",
                                List.of("sip:" + name + "-!.*!@ims.test"),
                                "applicationServer",
                                "sip:" + server.hostPort()));

        Call call = Call.plain(net.registered("alice").invites("sip:" + name + "-42@ims.test"), server);

        assertThat(call.invite().uri().user()).isEqualTo(name + "-42");
        call.calleeHangsUp();
    }

    @Test
    void kamailioServesAsARecordRoutingProxy() {
        Kamailio kamailio = new Kamailio(Nodes.newAddress());
        kamailio.start("""
                loadmodule "tm.so"
                loadmodule "sl.so"
                loadmodule "pv.so"
                loadmodule "rr.so"
                loadmodule "textops.so"
                request_route {
                    loose_route();
                    if (method == "INVITE") {
                        record_route();
                    }
                    append_hf("X-Kamailio-Served: [$hdr(P-Served-User)]\\r\\n");
                    t_relay();
                }
                """);
        Phone alice = new Profile()
                .add(kamailio.hostPort(), "<DefaultHandling>1</DefaultHandling>", method(INVITE))
                .registered(net, "alice");

        Call call = alice.callsWithPreconditions(net.registered("bob"));

        assertThat(call.invite().header("X-Kamailio-Served")).contains(alice.identity(), "sescase=orig");
        assertThat(call.calleeHangsUp().has("X-Kamailio-Served"))
                .as("the %s passed it too", BYE)
                .isTrue();
    }
}
