package waypost.hss.cx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.diameter.Base;
import waypost.diameter.Result;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.ScriptedPeer;

/** Every role on one node, with PyHSS. Another HSS, which never answers a request, stands before it in the list. */
class PyHssHabitsIT {
    private static ScriptedPyHss hss;
    private static ScriptedPeer silent;
    private static ScriptedPeer bystander;
    private static NodeProcess node;
    private static Network net;

    @BeforeAll
    static void start() {
        hss = new ScriptedPyHss();
        silent = new ScriptedPeer("silent.ims.test", Cx.APPLICATION).listens();
        bystander = new ScriptedPeer("pcrf.ims.test", Cx.APPLICATION).listens();
        node = Nodes.node("pyhss")
                .set("diameter.host", "waypost.ims.test")
                .set(
                        "diameter.peers",
                        String.join(",", silent.entry(), hss.peer.listens().entry(), bystander.entry()))
                .set("diameter.port", 3868)
                .set("hss.diameter", silent.name() + "," + hss.peer.name())
                .start();
        net = Network.of(node);
        Stream.of(silent, hss.peer, bystander).forEach(ScriptedPeer::awaitsOpen);
        silent.setSilent(true);
    }

    private static Phone handset() {
        return net.phone(hss.newSim()).registered();
    }

    /** PyHSS makes Destination-Host out of the S-CSCF's URI. */
    private static Result terminate(ScriptedPeer sender, Phone phone) {
        return sender.asks(
                        Cx.REGISTRATION_TERMINATION,
                        "hss;" + Tokens.tag(),
                        Cx.DEREGISTRATION_REASON.of(Cx.REASON_CODE.of(0)),
                        Base.DESTINATION_HOST.of("scscf@" + node.hostPort()),
                        Base.USER_NAME.of(phone.account().privateId()),
                        Cx.PUBLIC_IDENTITY.of(phone.identity()),
                        Cx.SERVER_NAME.of("pyHSS"))
                .result();
    }

    private static Result push(Phone phone, String userData) {
        return hss.peer
                .asks(
                        Cx.PUSH_PROFILE,
                        "hss;" + Tokens.tag(),
                        Base.USER_NAME.of(phone.account().privateId()),
                        Cx.USER_DATA.of(userData))
                .result();
    }

    private static String overviewPage() {
        String url = node.api().url();
        String cookie = AdminApi.send(HttpRequest.newBuilder(URI.create(url + "/sign-in"))
                        .header("Sec-Fetch-Site", "same-origin")
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "secret=" + AdminApi.escape(node.api().token()))))
                .headers()
                .firstValue("Set-Cookie")
                .orElseThrow();
        return AdminApi.send(HttpRequest.newBuilder(URI.create(url + "/")).header("Cookie", cookie.split(";")[0]))
                .body();
    }

    @Test
    void manyPhonesRegisterAtOnceAndTheSilentPeerIsPassedOver() {
        List<Phone> phones =
                Stream.generate(() -> net.phone(hss.newSim()).open()).limit(10).toList();

        List<Outgoing> first = phones.stream()
                .map(phone -> phone.sends(phone.registration().request()))
                .toList();

        first.forEach(register -> register.receives(401));
        phones.forEach(Phone::registers);
        assertThat(node.api().metric("waypost_diameter_peer_up", silent.name())).isZero();
        assertThat(node.api().metric("waypost_diameter_requests_total", hss.peer.name(), "unanswered"))
                .isZero();
    }

    @Test
    void theConsoleShowsEachPeerAndWhereSubscribersAreManaged() {
        handset();
        new ScriptedPeer("<b>stranger", Cx.APPLICATION)
                .dials(new InetSocketAddress(node.sip().getAddress(), 3868));

        JsonNode peers = node.api().get("/api/v1/status").at("/diameter/peers");
        String overview = overviewPage();

        assertThat(peers.findValuesAsText("state")).containsExactly("suspect", "open", "open");
        assertThat(overview)
                .contains(
                        "Silent",
                        "pyHSS",
                        "managed in silent.ims.test and hss.ims.test",
                        "&lt;b&gt;stranger is not in diameter.peers");
        assertThat(node.api().send("GET", "/api/v1/subscribers").body()).contains("Subscribers are managed in the HSS");
    }

    @Test
    void aSimCannotRegisterAnothersIdentity() {
        Phone alice = handset();
        Phone bob = handset();
        Account own = hss.newSim();
        Phone mallory = net.phone(
                        new Account(own.privateId(), List.of("sip:" + hss.numberOf(bob) + "@ims.test"), own.secret()))
                .open();

        assertThat(mallory.registration().attempt(request -> request).status()).isEqualTo(403);
        mallory.registration().attempt(request -> request.with("Contact", "*").with("Expires", "0"));

        assertThat(node.api().ladder(mallory.registration().callId())).contains("The phone signs in as");
        Call.plain(alice.invites("tel:+" + hss.numberOf(bob)), bob).callerHangsUp();
    }

    @Test
    void aQueryOrRemovalUnderAnothersIdentityGainsNothing() {
        Phone mallory = handset();
        String others = "<sip:" + hss.numberOf(handset()) + "@ims.test>";

        SipResponse listing = mallory.registration()
                .attempt(request -> request.with("To", others).without("Contact"));

        assertThat(listing.header("P-Associated-URI"))
                .contains(hss.numberOf(mallory))
                .doesNotContain(others);
    }

    @Test
    void neitherACallNorOneDeviceLeavingMakesItForgetTheScscf() {
        Phone alice = handset();
        Phone second = net.phone(alice.account()).open();
        second.registers(
                request -> request.with("Contact", request.header("Contact") + ";+sip.instance=\"<urn:uuid:2>\""));

        second.registers(request -> request.with("Expires", "0"));
        Call.plain(handset().invites("tel:+" + hss.numberOf(alice)), alice).callerHangsUp();

        assertThat(hss.assigned).containsKey(alice.account().user());
    }

    @Test
    void aCallToAUserWhoIsNotRegisteredEndsHereThoughTheHssNamesAnotherScscf() {
        String number = hss.numbers.get(hss.newSim().user());

        Outgoing invite = handset().invites("tel:+" + number);

        invite.receives(480);
        assertThat(node.api().trace(invite.callId()).at("/summary/headline").asText())
                .contains(number, "is not registered");
    }

    @Test
    void aProfileWithNoCriteriaLeadsToTheDefaultServices() {
        Phone alice = handset();
        String absent = "tel:+" + hss.numbers.get(hss.newSim().user());

        alice.subscribes(absent, "presence", request -> request).receivesFinal();

        assertThat(alice.receives("NOTIFY").answers(200).request().header("Event"))
                .isEqualTo("presence");
    }

    @Test
    void onlyTheHssEndsARegistration() {
        Phone alice = handset();
        Phone bob = handset();

        assertThat(terminate(bystander, bob)).isEqualTo(Result.AUTHORIZATION_REJECTED);
        Call.plain(alice.invites("tel:+" + hss.numberOf(bob)), bob);
        assertThat(terminate(hss.peer, bob)).isEqualTo(Result.SUCCESS);

        alice.receives("BYE").answers(200);
        await().atMost(Duration.ofSeconds(30))
                .until(() -> node.api()
                        .get("/api/v1/registrations?q=" + bob.account().user())
                        .get("items")
                        .isEmpty());
        assertThat(hss.heard(Cx.SERVER_ASSIGNMENT, bob)).hasSize(1);
    }

    @Test
    void aPushedProfileTakesEffectAndABrokenOneChangesNothing() {
        Phone alice = handset();
        Phone bob = handset();

        assertThat(push(bob, ScriptedPyHss.userData(bob.account().user(), "4930555")))
                .isEqualTo(Result.SUCCESS);
        assertThat(push(bob, "<IMSSubscription>")).isEqualTo(Cx.NOT_SUPPORTED_USER_DATA);
        assertThat(push(bob, ScriptedPyHss.userData(alice.account().user(), "4930556")))
                .isEqualTo(Cx.NOT_SUPPORTED_USER_DATA);

        Call.plain(alice.invites("tel:+4930555"), bob).callerHangsUp();
    }
}
