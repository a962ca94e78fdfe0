package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.CallServicesApi;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class CallServicesFlowIT extends OnBothLayouts {
    private CallServicesApi services;

    @BeforeEach
    void findTheApi() {
        services = new CallServicesApi(network);
    }

    /** Dials a code as a softphone does, and returns the Reason of the network's BYE. */
    private String dials(Phone phone, String code) {
        Dialog dialog =
                phone.invites("sip:" + code.replace("#", "%23") + "@ims.test").isAnswered();
        String reason = dialog.receives(BYE).answers(200).request().header("Reason");
        services.inForce(phone.identity());
        return reason;
    }

    @Test
    void incomingBarringComesBeforeForwarding() {
        services.set(
                bob.identity(), Map.of("bar", Map.of("incoming", true), "forward", Map.of("always", alice.identity())));

        Outgoing sent = alice.invites(number(bob));

        sent.receives(603);
        assertThat(network.services().api().trace(sent.callId()).toString())
                .contains("has incoming calls barred (rule call-barring-all-incoming)");
        bob.calls(alice).callerHangsUp();
    }

    @Test
    void outgoingBarringHoldsWhateverToClaims() {
        services.bar(alice.identity(), "outgoing");

        alice.invites(bob).receives(603);
        alice.invites(
                        bob.identity(),
                        invite -> invite.with("To", "<urn:service:sos>")
                                .with("P-Asserted-Service", "urn:service:sos")
                                .with("P-Preferred-Service", "urn:service:sos"))
                .receives(603);

        bob.calls(alice).callerHangsUp();
    }

    @Test
    void internationalBarringGoesByTheCountryOfTheUsersNumber() {
        services.bar(alice.identity(), "international");

        for (String abroad : List.of(
                "tel:+4930123456",
                "sip:004930123456@ims.test",
                "sip:+4930123456@partner.test",
                "sip:%2331%23+4930123456@ims.test")) {
            assertThat(alice.invites(abroad).receives(603).header("Warning")).contains("Outgoing call barred");
        }
        Call.plain(alice.invites(number(bob)), bob).callerHangsUp();
    }

    @Test
    void barringWhileRoamingHoldsOnlyInAnotherNetwork() {
        services.bar(bob.identity(), "incoming-roaming");
        alice.calls(bob).callerHangsUp();
        bob.deregisters();

        Phone visited = network.phone(bob.account())
                .at(Layout.PARTNER)
                .through(network.icscf().sip())
                .listening()
                .open();
        visited.registers(register -> register.with("Path", "<sip:" + visited.hostPort() + ";lr>")
                .with("P-Visited-Network-ID", "partner.test"));

        assertThat(alice.invites(bob).receives(603).header("Warning")).contains("Incoming call barred");
    }

    @Test
    void anAnonymousCallerIsTurnedAway() {
        services.bar(bob.identity(), "anonymous");

        assertThat(alice.invites(bob.identity(), Edits.header("Privacy", "id"))
                        .receives(433)
                        .reason())
                .isEqualTo("Anonymity Disallowed");
        alice.invites("sip:%2331%23" + bob.account().user() + "@ims.test").receives(433);

        alice.calls(bob).callerHangsUp();
    }

    @Test
    void aWithheldNumberShowsNowhereInTheWholeCall() {
        services.set(alice.identity(), Map.of("withholdNumber", true));

        Call call = alice.callsWithPreconditions(bob);
        Outgoing hold = call.callee().sends(INVITE, Edits.sdp(Offers.audio(bob)));
        Incoming held = call.caller().receives(INVITE);
        assertThat(held.request().uri()).isEqualTo(alice.contact());
        assertThat(held.request().to().uri()).isEqualTo(alice.account().uri());
        Call.answered(hold, held);
        call.callerHangsUp();

        assertThat(call.invite().from().uri()).hasToString("sip:anonymous@anonymous.invalid");
        assertThat(call.invite().header("Privacy")).isEqualTo("id");
        assertThat(call.answer().from().uri()).isEqualTo(alice.account().uri());
        assertThat(bob.packets())
                .extracting(Packet::text)
                .anyMatch(text -> text.contains("BYE sip:"))
                .noneMatch(text -> text.contains(alice.account().user())
                        || text.contains(number(alice).substring("tel:".length())));
    }

    @Test
    void oneCallCanDepartFromTheDefault() {
        Call hidden = Call.plain(alice.invites("tel:%2331%23" + number(bob).substring("tel:".length())), bob);
        assertThat(hidden.invite().has("P-Asserted-Identity")).isFalse();
        hidden.calleeHangsUp();

        assertThat(dials(alice, "*31#")).contains("Withholding your number is on.");
        Call shown = Call.plain(alice.invites(bob.identity(), Edits.header("Privacy", "none")), bob);
        assertThat(uris(shown.invite(), "P-Asserted-Identity")).contains(alice.identity());
        assertThat(shown.invite().from().uri()).isEqualTo(alice.account().uri());
    }

    @Test
    void aSecondCallWaitsOrFindsTheUserBusy() {
        Phone carol = network.registered("carol");
        assertThat(dials(bob, "#43#")).contains("Call waiting is off.");
        Call first = alice.calls(bob);
        carol.invites(bob).receives(486);

        dials(bob, "*43#");
        Outgoing second = carol.invites(bob);
        Incoming waiting = bob.receives(INVITE).answers(180);
        assertThat(second.receives(180).header("Alert-Info")).isEqualTo("<urn:alert:service:call-waiting>");
        waiting.answers(603);
        second.receives(603);

        dials(bob, "#43#");
        services.forward(bob.identity(), "busy", alice.identity());
        Call.plain(carol.invites(bob), alice).callerHangsUp();

        first.callerHangsUp();
        carol.calls(bob);
    }

    @Test
    void aCodeSetsAsksAndClears() {
        Phone carol = network.registered("carol");
        String digits = number(carol).substring("tel:".length());

        assertThat(dials(bob, "*21*" + digits + "#")).contains("Forwarding of all calls is on, to " + digits + ".");
        Call.plain(alice.invites(bob), carol).callerHangsUp();

        Dialog question = bob.invites("sip:*%2321%23@ims.test").isAnswered();
        assertThat(question.receives(MESSAGE).answers(200).request().bodyText()).contains("is on, to " + digits);
        question.receives(BYE).answers(200);

        assertThat(dials(bob, "##21#")).contains("is off.");
        alice.calls(bob).callerHangsUp();
        bob.invites("sip:*21%23@ims.test").receives(484);
        bob.invites("sip:*135%23@ims.test").receives(404);
    }

    @Test
    void aHandsetGetsTheOutcomeAsUssdAndTheAnswerIsRepeatedUntilItsAck() {
        Outgoing sent = bob.invites(
                "sip:*35*0000%23;phone-context=ims.test@ims.test;user=dialstring",
                invite -> Edits.<SipRequest>body("multipart/mixed;boundary=b", """
                        --b\r
                        Content-Type: application/sdp\r
                        \r
                        v=0\r
                        o=- 1 1 IN IP4 127.0.0.1\r
                        s=-\r
                        c=IN IP4 127.0.0.1\r
                        t=0 0\r
                        m=audio 0 RTP/AVP 97\r
                        \r
                        --b\r
                        Content-Type: application/vnd.3gpp.ussd+xml\r
                        \r
                        <ussd-data><language>en</language><ussd-string>*35*0000#</ussd-string></ussd-data>\r
                        --b--\r
                        """)
                        .apply(invite.with("Recv-Info", "g.3gpp.ussd")));
        await().until(() -> bob.packets().stream()
                        .map(Packet::text)
                        .filter(text -> text.contains("SIP/2.0 200") && text.contains(sent.callId()))
                        .count()
                > 1);

        SipRequest bye = sent.isAnswered().receives(BYE).answers(200).request();

        assertThat(bye.mediaType()).isEqualTo("application/vnd.3gpp.ussd+xml");
        assertThat(bye.bodyText()).contains("<ussd-string>Barring of all incoming calls is on.</ussd-string>");
        services.inForce(bob.identity());
        alice.invites(bob).receives(603);
    }

    @Test
    void aDeletedSubscribersServicesDoNotPassToTheNextHolder() {
        services.bar(bob.identity(), "incoming");

        network.api()
                .delete("/api/v1/subscribers/" + AdminApi.escape(bob.account().privateId()));
        Phone next = network.phone(network.api().provision(bob.account())).registered();

        await().ignoreExceptions()
                .until(() ->
                        !services.inForce(bob.identity()).at("/bar/incoming").asBoolean());
        alice.calls(next);
    }

    @Test
    void aPartnerCannotActForOurUsers() {
        Phone partner = Network.peer("mallory", "partner.test", Layout.PARTNER).open();
        String server = "<sip:mmtel@" + network.services().hostPort() + ";lr;orig>";

        partner.invites(
                        "sip:*35%23@ims.test",
                        invite -> invite.with("P-Asserted-Identity", "<" + bob.identity() + ">")
                                .withValues("Route", List.of(server, "<sip:" + partner.hostPort() + ";lr>")))
                .receives(403);

        alice.calls(bob);
    }
}
