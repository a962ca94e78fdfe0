package waypost.thig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.thig.Border.DOOR;
import static waypost.thig.Border.SCSCF;
import static waypost.thig.Border.STRANGER;
import static waypost.thig.Border.VISITED;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** What holds in both modes. */
@ParameterizedClass
@ValueSource(strings = {"token", "b2bua"})
class ThigTest {
    private static final String OWN_ENTRY = "<sip:thig@" + DOOR + ";lr>";

    @Parameter
    String mode;

    private Border border;

    @BeforeEach
    void open() {
        border = new Border(mode);
    }

    @Test
    void requestsOfBothEndsFollowTheWholeRouteInOrder() {
        OutgoingCall call = OutgoingCall.through(border);

        SipRequest outward =
                border.receives(SCSCF, call.fromCaller(Methods.INFO)).goesTo(VISITED);
        SipRequest inward =
                border.receives(VISITED, call.fromCallee(Methods.BYE)).goesTo(SCSCF);

        assertThat(outward.uri()).hasToString(OutgoingCall.CALLEE_CONTACT);
        assertThat(outward.values(ROUTE)).isEqualTo(OutgoingCall.OUTER_ROUTE);
        assertThat(List.of(outward.callId(), outward.fromTag(), outward.toTag()))
                .containsExactly(call.outer().callId(), call.outer().fromTag(), "bob-tag");
        assertThat(inward.uri()).hasToString(OutgoingCall.CALLER_CONTACT);
        assertThat(inward.values(ROUTE)).isEqualTo(OutgoingCall.INNER_ROUTE);
        assertThat(List.of(inward.callId(), inward.fromTag(), inward.toTag()))
                .containsExactly("inner-call-id", call.inner().toTag(), "alice-tag");
        assertThat(call.outer() + " " + outward).doesNotContain("10.0.0.", "unlisted-as");
    }

    @Test
    void aCallGoesOnAfterANewSecretIsPutFirstAndEndsWhenItsOwnIsDropped() {
        OutgoingCall call = OutgoingCall.through(border);
        Border rotated = new Border(mode, "a-newer-secret-of-the-tests", Border.SECRET);

        SipRequest outward =
                rotated.receives(SCSCF, call.fromCaller(Methods.INFO)).goesTo(VISITED);
        SipRequest inward =
                rotated.receives(VISITED, call.fromCallee(Methods.INFO)).goesTo(SCSCF);

        assertThat(outward.callId() + outward.fromTag())
                .isEqualTo(call.outer().callId() + call.outer().fromTag());
        assertThat(inward.fromTag()).isEqualTo(call.inner().toTag());
        new Border(mode, "a-newer-secret-of-the-tests")
                .receives(VISITED, call.fromCallee(Methods.BYE))
                .isRefusedWith(403);
    }

    @Test
    void aDamagedTokenOrOneOfAnotherCallGets403() {
        SipRequest bye = OutgoingCall.through(border).fromCallee(Methods.BYE);
        String route = String.join(",", bye.values(ROUTE));
        int inToken = route.length() - 60;
        String damaged =
                route.substring(0, inToken) + (route.charAt(inToken) == 'A' ? 'B' : 'A') + route.substring(inToken + 1);

        border.receives(VISITED, bye.with(ROUTE, damaged)).isRefusedWith(403);
        border.receives(VISITED, bye.with(HeaderNames.CALL_ID, "another-call")).isRefusedWith(403);
    }

    @Test
    void anotherNetworkCannotPickAnInnerHopOrBeRelayedOutward() {
        for (String hop : List.of(SCSCF, "core.home.test", STRANGER)) {
            border.receives(
                            VISITED,
                            fromOutside(Methods.INVITE).withValues(ROUTE, List.of(OWN_ENTRY, "<sip:" + hop + ";lr>")))
                    .isRefusedWith(403);
        }
    }

    @Test
    void aRouteThatAnotherNetworkRecordedCannotLeadBackIn() {
        Border.Passage invite = border.receives(SCSCF, OutgoingCall.request(Methods.INVITE));
        SipRequest outer = invite.goesTo(VISITED);
        SipResponse inner = invite.answered(200, ok -> ok.with(CONTACT, "<sip:presence@core.home.test>"));

        border.receives(SCSCF, new OutgoingCall(inner, outer).fromCaller(Methods.BYE))
                .isRefusedWith(403);
    }

    @Test
    void registrationPutsTheThigInPathAndHidesTheServiceRoute() {
        String path = "<sip:pcscf@" + VISITED + ";lr>";
        Border.Passage register =
                border.receives(VISITED, fromOutside(Methods.REGISTER).with(HeaderNames.PATH, path));
        assertThat(register.goesTo(SCSCF).values(HeaderNames.PATH)).containsExactly(OWN_ENTRY, path);

        List<String> serviceRoute = register.answered(
                        200, ok -> ok.with(HeaderNames.SERVICE_ROUTE, "<sip:scscf@" + SCSCF + ";lr;orig>"))
                .values(HeaderNames.SERVICE_ROUTE);
        SipRequest invite = fromOutside(Methods.INVITE).withValues(ROUTE, serviceRoute);

        assertThat(serviceRoute).hasSize(2).startsWith(OWN_ENTRY);
        assertThat(serviceRoute.get(1)).matches("<sip:[\\w-]+@home.test;lr;tokenized-by=home.test>");
        assertThat(border.receives(VISITED, invite).goesTo(SCSCF).values(ROUTE))
                .containsExactly("<sip:scscf@" + SCSCF + ";lr;orig>");
        assertThat(border.receives(VISITED, invite).goesTo(SCSCF).header(HeaderNames.P_VISITED_NETWORK_ID))
                .isEqualTo("visited.test");
        String asHeaderParameter = serviceRoute.get(1).replace(";tokenized-by=home.test>", ">;tokenized-by=HOME.test");
        border.receives(VISITED, invite.withValues(ROUTE, List.of(OWN_ENTRY, asHeaderParameter)))
                .goesTo(SCSCF);
        border.receives(VISITED, invite.append(ROUTE, "<sip:10.0.0.9;lr>")).isRefusedWith(403);
        border.receives(STRANGER, invite).isRefusedWith(403);
        border.receives(STRANGER, fromOutside(Methods.REGISTER)).isRefusedWith(403);
        border.receives(VISITED, fromOutside(Methods.REGISTER).with(HeaderNames.P_VISITED_NETWORK_ID, "home.test"))
                .isRefusedWith(403);
    }

    @Test
    void aVisitorsRegistrationHidesOurPcscfInPath() {
        String pcscf = "<sip:pcscf@10.0.0.3:5060;lr>";
        Border.Passage register = border.receives(
                "10.0.0.3:5060", OutgoingCall.request(Methods.REGISTER).with(HeaderNames.PATH, pcscf));
        SipRequest outer = register.goesTo(VISITED);
        SipResponse ok =
                register.answered(200, response -> response.with(HeaderNames.SERVICE_ROUTE, "<sip:s.visited.test;lr>"));

        assertThat(outer.toString()).doesNotContain("10.0.0.");
        assertThat(ok.values(HeaderNames.SERVICE_ROUTE)).containsExactly(OWN_ENTRY, "<sip:s.visited.test;lr>");
        SipRequest terminating = fromOutside(Methods.INVITE).withValues(ROUTE, outer.values(HeaderNames.PATH));
        assertThat(border.receives(VISITED, terminating).goesTo("10.0.0.3:5060").values(ROUTE))
                .containsExactly(pcscf);
    }

    @Test
    void ourPcscfWatchesAVisitorsRegistrationAsTheEntryThatPathShows() {
        SipRequest subscribe = OutgoingCall.request(Methods.SUBSCRIBE)
                .with(HeaderNames.P_ASSERTED_IDENTITY, "<sip:pcscf@10.0.0.3;lr>");

        assertThat(border.receives("10.0.0.3:5060", subscribe).goesTo(VISITED).header(HeaderNames.P_ASSERTED_IDENTITY))
                .isEqualTo(OWN_ENTRY);
    }

    @Test
    void anInnerServersContactIsHiddenAndStillReached() {
        Border.Passage subscribe = border.receives(VISITED, fromOutside(Methods.SUBSCRIBE));
        subscribe.goesTo(SCSCF);
        SipResponse ok = subscribe.answered(200, response -> response.with(CONTACT, "<sip:presence@10.0.0.7:5060>"));
        SipRequest refresh = SipRequest.of(
                        Methods.SUBSCRIBE, ok.address(CONTACT).uri(), ok.from(), ok.to(), ok.callId(), 2)
                .withValues(ROUTE, ok.values(RECORD_ROUTE));

        assertThat(ok.toString()).doesNotContain("10.0.0.");
        assertThat(border.receives(VISITED, refresh).goesTo("10.0.0.7:5060").uri())
                .hasToString("sip:presence@10.0.0.7:5060");
        border.receives(VISITED, refresh.withUri(Uri.parse("sip:presence@10.0.0.7:5060")))
                .isRefusedWith(403);
    }

    @Test
    void aFailureKeepsItsHeadersButNamesNoInnerNode() {
        Border.Passage invite = border.receives(VISITED, fromOutside(Methods.INVITE));
        invite.goesTo(SCSCF);
        SipResponse busy = invite.answered(
                486,
                response -> response.with(HeaderNames.RETRY_AFTER, "30")
                        .with(HeaderNames.WARNING, "399 10.0.0.2:5060 \"Ask as1.vendor.example.\"")
                        .with(
                                HeaderNames.P_CHARGING_VECTOR,
                                "icid-value=1;icid-generated-at=as.example;term-ioi=home.test")
                        .with("P-Charging-Function-Addresses", "ccf=billing.example"));

        assertThat(busy.header(HeaderNames.RETRY_AFTER)).isEqualTo("30");
        assertThat(busy.header(HeaderNames.WARNING)).isEqualTo("399 home.test \"Ask home.test.\"");
        assertThat(busy.header(HeaderNames.P_CHARGING_VECTOR)).isEqualTo("icid-value=1;term-ioi=home.test");
        assertThat(busy.has("P-Charging-Function-Addresses")).isFalse();
        assertThat(busy.callId()).isEqualTo("outer-call-id");
    }

    @Test
    void aRouteBackFromAnOutsideServerIsHiddenAndLeadsInAgain() {
        String resume = "<sip:scscf@" + SCSCF + ";lr;chain=1>";
        SipRequest toServer = OutgoingCall.request(Methods.MESSAGE)
                .append(ROUTE, "<sip:" + VISITED + ";lr>")
                .append(ROUTE, resume);
        SipRequest outer = border.receives(SCSCF, toServer).goesTo(VISITED);

        assertThat(outer.toString()).doesNotContain("10.0.0.");
        assertThat(border.receives(VISITED, outer.pop(ROUTE)).goesTo(SCSCF).values(ROUTE))
                .containsExactly(resume);
    }

    @Test
    void aQuotedMessageIsScrubbedButAUsersTextIsNot() {
        byte[] text = ("SIP/2.0 200 OK\r\nVia: SIP/2.0/UDP " + SCSCF + "\r\n").getBytes(UTF_8);
        SipRequest message = OutgoingCall.request(Methods.MESSAGE);

        assertThat(border.receives(SCSCF, message.withBody("message/sipfrag", text))
                        .goesTo(VISITED)
                        .bodyText())
                .isEqualTo("SIP/2.0 200 OK\r\nVia: SIP/2.0/UDP home.test\r\n");
        assertThat(border.receives(SCSCF, message.withBody("text/plain", text))
                        .goesTo(VISITED)
                        .body())
                .isEqualTo(text);
    }

    @Test
    void aRequestThatStaysInsideIsLeftAsItIs() {
        SipRequest invite = OutgoingCall.request(Methods.INVITE).append(ROUTE, "<sip:10.0.0.8;lr>");

        assertThat(border.receives(SCSCF, invite).goesTo("10.0.0.8:5060").values(RECORD_ROUTE))
                .isEqualTo(OutgoingCall.INNER_ROUTE);
    }

    private static SipRequest fromOutside(String method) {
        Uri target = Uri.parse("sip:alice@home.test");
        NameAddress from = NameAddress.parse("<sip:bob@visited.test>;tag=bob-tag");
        return SipRequest.of(method, target, from, NameAddress.of(target), "outer-call-id", 1)
                .with(CONTACT, "<" + OutgoingCall.CALLEE_CONTACT + ">");
    }
}
