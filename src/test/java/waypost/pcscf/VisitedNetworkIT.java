package waypost.pcscf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.AUTHORIZATION;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.EVENT;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.P_ASSOCIATED_URI;
import static waypost.sip.HeaderNames.P_CHARGING_VECTOR;
import static waypost.sip.HeaderNames.P_VISITED_NETWORK_ID;
import static waypost.sip.HeaderNames.REQUIRE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.HeaderNames.WWW_AUTHENTICATE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.REGISTER;
import static waypost.sip.Methods.SUBSCRIBE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.Installation;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Digest;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node that is only a P-CSCF, with the test as the home network behind it. */
class VisitedNetworkIT {
    private static final String HOME_ADDRESS = "127.9.1.1";
    private static final AtomicInteger VISITORS = new AtomicInteger();

    private static NodeProcess node;
    private static Phone home;
    private static Phone emergencyCentre;

    private final Phone visitor = Network.of(node)
            .phone(Account.of("visitor" + VISITORS.incrementAndGet(), "home.test"))
            .open();

    @BeforeAll
    static void start() throws IOException {
        home = Network.peer("scscf", "home.test", HOME_ADDRESS).open();
        emergencyCentre = Network.peer("centre", "sos.test", "127.9.1.2").open();
        node = Nodes.node("visited")
                .set("roles", "pcscf")
                .set("peers.partners", "home.test=" + HOME_ADDRESS)
                .set("routing.routes", "home.test=" + home.hostPort())
                .set(
                        "pcscf.service-routes",
                        "urn:service:sos=sip:" + emergencyCentre.hostPort() + ",counseling=sip:desk@ims.test")
                .set("pcscf.ipsec.mode", "kernel")
                .launcher(withoutNetworkRights())
                .start();
    }

    /** Only root has the right to drop. */
    private static Path withoutNetworkRights() throws IOException {
        String drop = "root".equals(System.getProperty("user.name"))
                ? "setpriv --bounding-set=-net_admin --inh-caps=-net_admin "
                : "";
        Path script = Nodes.folder("launcher").resolve("waypost");
        Files.writeString(script, "#!/bin/sh\nexec " + drop + "'" + Installation.launcher() + "' \"$@\"\n");
        assertThat(script.toFile().setExecutable(true)).isTrue();
        return script;
    }

    @Test
    void aVisitorsRegisterNamesThisNetworkAndNoKeyReachesThePhone() {
        Outgoing sent = visitor.sends(visitor.registration()
                .request()
                .with(P_VISITED_NETWORK_ID, "forged.test")
                .with(AUTHORIZATION, "Digest username=\"v\", Integrity-Protected=\"yes\", nonce=\"\""));
        SipRequest arrived = home.receives(REGISTER)
                .answers(
                        401,
                        Edits.header(WWW_AUTHENTICATE, "Digest nonce=\"n\", ck=\"11\", ik=\"22\", algorithm=AKAv1-MD5"))
                .request();

        assertThat(arrived.values(P_VISITED_NETWORK_ID)).containsExactly("ims.test");
        assertThat(arrived.header(P_CHARGING_VECTOR)).matches("icid-value=\\w+;orig-ioi=ims.test");
        assertThat(arrived.address(PATH).uri().hostPort()).isEqualTo(node.hostPort());
        assertThat(arrived.header(AUTHORIZATION))
                .isEqualTo("Digest username=\"v\", nonce=\"\", integrity-protected=\"no\"");
        assertThat(sent.receives(401).header(WWW_AUTHENTICATE)).isEqualTo("Digest nonce=\"n\", algorithm=AKAv1-MD5");
    }

    @Test
    void aPasswordsAnswerIsMarkedByWhetherItsFlowIsRegistered() {
        assertThat(protectionOfAnAnswer("MD5")).isEqualTo("ip-assoc-pending");
        assertThat(protectionOfAnAnswer("AKAv1-MD5")).isEqualTo("no");
        acceptRegSubscription(register(visitor.identity(), 200));
        assertThat(protectionOfAnAnswer("SHA-256")).isEqualTo("ip-assoc-yes");
    }

    private String protectionOfAnAnswer(String algorithm) {
        Outgoing sent = visitor.sends(visitor.registration()
                .request()
                .with(AUTHORIZATION, "Digest username=\"v\", nonce=\"n\", response=\"ab\", algorithm=" + algorithm));
        SipRequest arrived = home.receives(REGISTER).answers(403).request();
        sent.receives(403);
        return Digest.challenge(arrived.header(AUTHORIZATION)).get("integrity-protected");
    }

    @Test
    void aVisitorIsServedUntilTheHomeNetworkEndsTheRegistration() {
        Uri path = register(visitor.identity(), 200);
        Dialog subscription = acceptRegSubscription(path);

        visitor.messages("sip:friend@home.test", "hello");
        SipRequest message = home.receives(MESSAGE).answers(200).request();
        assertThat(message.header(P_ASSERTED_IDENTITY)).isEqualTo("<" + visitor.identity() + ">");
        assertThat(message.values(ROUTE)).containsExactly(serviceRoute());
        assertThat(message.header(P_CHARGING_VECTOR)).startsWith("icid-value=");
        home.sends(forVisitor(path));
        visitor.receives(MESSAGE).answers(200);

        subscription.sends(NOTIFY, terminated("sip:another-device@127.0.0.1")).receives(200);
        home.sends(forVisitor(path));
        visitor.receives(MESSAGE).answers(200);

        subscription.sends(NOTIFY, terminated(visitor.contact().toString())).receives(200);
        visitor.messages("sip:friend@home.test", "hello").receives(403);
        home.sends(forVisitor(path)).receives(430);
    }

    @Test
    void theRegSubscriptionIsRefreshedInItsDialog() {
        Uri path = register(visitor.identity(), 200);
        Incoming first =
                home.receives(SUBSCRIBE, request -> request.from().uri().equals(path.withoutParam("ob")));
        first.answers(200, Edits.header(EXPIRES, "2"));

        assertThat(first.dialog()
                        .receives(SUBSCRIBE)
                        .answers(200)
                        .request()
                        .cseq()
                        .number())
                .isEqualTo(2);
    }

    @Test
    void aHomeNetworkCannotGrantOneOfOurIdentities() {
        register("sip:boss@ims.test", 403);
        visitor.messages("sip:friend@home.test", "hello").receives(403);
    }

    @Test
    void aNetworkThatIsNoPartnerIsNotRelayedTo() {
        visitor.sends(visitor.registration().request().withUri(Uri.parse("sip:" + emergencyCentre.hostPort())))
                .receives(403);
        assertThat(emergencyCentre.unreadRequests()).noneMatch(request -> request.is(REGISTER));
    }

    @Test
    void anEmergencyCallTakesItsRouteAndTheCentreCanHangUp() {
        acceptRegSubscription(register(visitor.identity(), 200));
        waypost.server.phone.Call call = Call.plain(visitor.invites("tel:112"), emergencyCentre);

        assertThat(call.invite().uri()).hasToString("urn:service:sos");
        assertThat(call.invite().header(P_ASSERTED_IDENTITY)).contains(visitor.identity());
        call.calleeHangsUp();

        Outgoing refused = visitor.invites("urn:service:sos.fire");
        emergencyCentre.receives(INVITE).answers(503);
        refused.receives(380);
    }

    @Test
    void aServiceMayBeASubscriberAndOneWithNoRouteGets404() {
        acceptRegSubscription(register(visitor.identity(), 200));
        visitor.messages("urn:service:counseling.children", "hello");
        assertThat(home.receives(MESSAGE).answers(200).request().uri()).hasToString("sip:desk@ims.test");
        visitor.invites("urn:service:weather").receives(404);
    }

    @Test
    void whereAssociationsCannotBeInstalledItSaysSoAndNeverOffersThem() {
        assertThat(node.log()).contains("ipsec-3gpp is not offered");
        SipRequest register = visitor.registration()
                .request()
                .with("Security-Client", "ipsec-3gpp;alg=hmac-md5-96;spi-c=1000;spi-s=1001;port-c=7001;port-s=7000");
        assertThat(visitor.sends(register.with(REQUIRE, "sec-agree"))
                        .receives(420)
                        .header("Unsupported"))
                .isEqualTo("sec-agree");

        Outgoing sent = visitor.sends(register.with(CSEQ, "2 REGISTER"));
        String key = "ab".repeat(16);
        home.receives(REGISTER).answers(401, Edits.header(WWW_AUTHENTICATE, "Digest ck=" + key + ", ik=" + key));
        assertThat(sent.receives(401).has("Security-Server")).isFalse();
    }

    /** Returns the Path. */
    private Uri register(String granted, int status) {
        Outgoing sent = visitor.sends(visitor.registration().request());
        Incoming arrived = home.receives(REGISTER)
                .answers(
                        200,
                        ok -> ok.with(CONTACT, visitor.contact().bracketed() + ";expires=600")
                                .with(SERVICE_ROUTE, serviceRoute())
                                .with(P_ASSOCIATED_URI, "<" + granted + ">"));
        sent.receives(status);
        return arrived.request().address(PATH).uri();
    }

    private Dialog acceptRegSubscription(Uri path) {
        Incoming subscribe =
                home.receives(SUBSCRIBE, request -> request.uri().toString().equals(visitor.identity()));
        assertThat(subscribe.request().header(EVENT)).isEqualTo("reg");
        assertThat(subscribe.request().address(P_ASSERTED_IDENTITY).uri()).isEqualTo(path);
        return subscribe.answers(200, Edits.header(EXPIRES, "3600")).dialog();
    }

    private SipRequest forVisitor(Uri path) {
        return home.request(MESSAGE, visitor.contact().toString()).push(ROUTE, path);
    }

    private static String serviceRoute() {
        return "<sip:orig@" + home.hostPort() + ";lr>";
    }

    private UnaryOperator<SipRequest> terminated(String contact) {
        String document = """
                <reginfo xmlns="urn:ietf:params:xml:ns:reginfo" version="1" state="partial">
                  <registration aor="%s" id="r" state="active">
                    <contact id="c" state="terminated" event="rejected"><uri>%s</uri></contact>
                  </registration>
                </reginfo>""".formatted(visitor.identity(), contact);
        return notify ->
                notify.with(SUBSCRIPTION_STATE, "active").withBody("application/reginfo+xml", document.getBytes(UTF_8));
    }
}
