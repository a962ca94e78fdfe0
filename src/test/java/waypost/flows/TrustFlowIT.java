package waypost.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.RouteEntries;

class TrustFlowIT extends OnBothLayouts {
    @AfterEach
    void nothingElseWasRelayed() {
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void anUnregisteredSourceIsRefusedEvenWithARegisteredUsersNameAndRoute() {
        Phone stranger = network.phone(alice.account()).open();

        stranger.invites(bob).receives(403);
        stranger.sends(alice.request(INVITE, bob.identity())).receives(403);
    }

    @Test
    void anotherUsersNameInFromIsRefused() {
        Phone carol = network.registered("carol");

        alice.invites(bob.identity(), Edits.header(HeaderNames.FROM, "<" + carol.identity() + ">;tag=1"))
                .receives(403);
    }

    @ParameterizedTest
    @ValueSource(strings = {P_ASSERTED_IDENTITY, HeaderNames.P_PREFERRED_IDENTITY, HeaderNames.P_SERVED_USER})
    void anotherUsersIdentityIsNeverAsserted(String header) {
        Phone carol = network.registered("carol");

        Call call = Call.plain(alice.invites(bob.identity(), Edits.header(header, "<" + carol.identity() + ">")), bob);

        assertThat(uris(call.invite(), P_ASSERTED_IDENTITY))
                .isEqualTo(alice.account().publicIds());
        assertThat(call.invite().toString()).doesNotContain(carol.account().user());
        call.callerHangsUp();
    }

    @Test
    void aCalleeCannotAssertAnotherIdentity() {
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180, Edits.header(P_ASSERTED_IDENTITY, "<sip:bank@ims.test>"));

        assertThat(uris(sent.receives(180), P_ASSERTED_IDENTITY))
                .isEqualTo(bob.account().publicIds());
        invite.answers(486).receivesAck();
    }

    @Test
    void aRouteOfThePhonesOwnMakingIsRefused() {
        for (String route :
                List.of(bob.contact().toString(), "sip:icscf@" + network.icscf().hostPort())) {
            alice.invites(bob.identity(), Edits.header(ROUTE, "<" + route + ";lr>"))
                    .receives(403);
        }
    }

    @Test
    void aPhoneCannotGoStraightToAnInnerRole() {
        for (NodeProcess node : network.nodes()) {
            Phone stranger = network.phone(alice.account()).through(node.sip()).open();
            stranger.invites(
                            bob.identity(),
                            invite -> invite.withValues(
                                            ROUTE, alice.registration().serviceRoute())
                                    .with(P_ASSERTED_IDENTITY, "<" + alice.identity() + ">"))
                    .receives(403);
        }
    }

    @Test
    void aMadeUpDialogIsRefused() {
        alice.sends(BYE, bob.contact().toString(), Edits.header(HeaderNames.TO, "<" + bob.identity() + ">;tag=made-up"))
                .receives(481);
    }

    @Test
    void aByeOutsideAnyDialogIsRefused() {
        alice.sends(BYE, bob.identity(), Edits.none()).receives(481);
    }

    @Test
    void aDialogsRouteServesNoOtherDialogAndCannotBeShortened() {
        Call call = alice.calls(bob);

        SipResponse otherCall = call.caller()
                .sends(INFO, Edits.header(HeaderNames.CALL_ID, Tokens.callId()))
                .receivesFinal();
        assertThat(otherCall.status()).isIn(403, 481);
        call.caller()
                .sends(
                        INFO,
                        Edits.header(
                                ROUTE,
                                RouteEntries.unfolded(call.caller().routeSet()).get(0)))
                .receives(403);
        call.callerHangsUp();
    }

    @Test
    void anotherPhoneCannotEndTheCall() {
        Call call = alice.calls(bob);

        assertThat(network.registered("carol")
                        .sends(call.caller().request(BYE))
                        .receivesFinal()
                        .status())
                .isIn(403, 481);
        call.callerHangsUp();
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', textBlock = """
            CSeq: 1 MESSAGE     | CSeq: one MESSAGE    | CSeq
            CSeq: 1 MESSAGE     | CSeq: 1 INVITE       | CSeq
            Max-Forwards: 70    | Max-Forwards: many   | Max-Forwards
            Content-Length: 0   | Content-Length: 99   | Content-Length
            Call-ID:            | X-Was-Call-ID:       | Call-ID
            To: <sip:           | To: <sip             | To
            MESSAGE sip:        | MESSAGE <sip:        | URI
            """)
    void aMalformedRequestGets400WithTheCause(String good, String bad, String cause) {
        String branch = Tokens.branch();
        SipRequest request = alice.request(Methods.MESSAGE, bob.identity())
                .push(new Header(HeaderNames.VIA, "SIP/2.0/UDP " + alice.hostPort() + ";branch=" + branch));

        alice.sendsRaw(request.toString().replace(good, bad).getBytes(UTF_8));

        assertThat(alice.receivesPacket(packet -> packet.text().contains(branch))
                        .text())
                .startsWith("SIP/2.0 400")
                .containsPattern("Warning: .*" + cause)
                .doesNotContain("Exception");
    }
}
