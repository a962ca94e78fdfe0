package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.CallServicesApi;

class ForwardingFlowIT extends OnBothLayouts {
    private CallServicesApi services;
    private Phone carol;

    @BeforeEach
    void registerCarol() {
        services = new CallServicesApi(network);
        carol = network.registered("carol");
    }

    /** Carol takes the call, whose caller has been told, and hangs up. */
    private SipRequest carolAnswers(Outgoing sent, int cause) {
        assertThat(sent.receives(181).header("History-Info")).contains(";cause=" + cause + ">;index=1.1;mp=1");
        Call call = Call.plain(sent, carol);
        assertThat(call.invite().header("P-Called-Party-ID")).contains(";cause=" + cause);
        call.calleeHangsUp();
        return call.invite();
    }

    private String ladder(Outgoing sent) {
        return network.services().api().trace(sent.callId()).toString();
    }

    @Test
    void everyCallGoesToANumberHoweverTheUserWasDialled() {
        services.forward(bob.identity(), "always", number(carol));

        Outgoing sent = alice.invites(bob);
        assertThat(carolAnswers(sent, 302).header("History-Info"))
                .isEqualTo("<" + bob.identity() + ">;index=1, <sip:"
                        + number(carol).substring("tel:".length()) + "@ims.test;user=phone;cause=302>;index=1.1;mp=1");
        assertThat(ladder(sent)).contains("the rule call-diversion-unconditional sends this one to " + number(carol));

        carolAnswers(alice.invites(number(bob)), 302);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aBusyUsersCallIsForwardedAndADeclinedOneIsNot() {
        services.forward(bob.identity(), "busy", carol.identity());

        Outgoing sent = alice.invites(bob);
        bob.receives(INVITE).answers(486);
        assertThat(carolAnswers(sent, 486).header("History-Info"))
                .startsWith("<" + bob.identity() + "?Reason=SIP%3Bcause%3D486>;index=1,");

        Outgoing declined = alice.invites(bob);
        bob.receives(INVITE).answers(603);
        declined.receives(603);
        carol.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void anUnansweredCallIsForwardedAfterItsTimerUnlessItWasAnsweredOrCancelled() {
        services.set(bob.identity(), Map.of("forward", Map.of("no-answer", carol.identity()), "noAnswerSeconds", 5));
        Call answered = alice.calls(bob);
        Outgoing abandoned = alice.invites(bob);
        Incoming missed = bob.receives(INVITE).answers(180);
        abandoned.receives(180);
        abandoned.cancels();
        bob.receives(CANCEL).answers(200);
        missed.answers(487);
        abandoned.receives(487);

        Outgoing sent = alice.invites(bob);
        long ringing = System.nanoTime();
        Incoming unanswered = bob.receives(INVITE).answers(180);
        assertThat(bob.receives(CANCEL).answers(200).request().header("Reason")).isEqualTo("SIP;cause=408");
        assertThat(Duration.ofNanos(System.nanoTime() - ringing)).isGreaterThan(Duration.ofMillis(4900));
        unanswered.answers(487);

        assertThat(carolAnswers(sent, 408).callId()).isEqualTo(sent.callId());
        answered.callerHangsUp();
        carol.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aFailureMeansNotReachableOnlyBeforeThePhoneRings() {
        services.forward(bob.identity(), "not-reachable", carol.identity());

        Outgoing sent = alice.invites(bob);
        bob.receives(INVITE).answers(503);
        carolAnswers(sent, 503);

        Outgoing rang = alice.invites(bob);
        bob.receives(INVITE).answers(180).answers(500);
        rang.receives(500);
    }

    @Test
    void onlyAnUnregisteredUsersCallTakesTheRuleForThat() {
        services.forward(bob.identity(), "not-registered", carol.identity());
        alice.calls(bob).callerHangsUp();

        bob.deregisters();

        carolAnswers(alice.invites(bob), 404);
    }

    @Test
    void aChainKeepsItsHistoryAndALoopEnds() {
        Account dave = network.subscriber("dave");
        String daves = dave.publicIds().get(0);
        services.forward(bob.identity(), "always", daves);
        services.forward(daves, "always", carol.identity());
        Call call = Call.plain(alice.invites(bob), carol);
        assertThat(call.invite().header("History-Info"))
                .isEqualTo("<%s>;index=1, <%s;cause=302>;index=1.1;mp=1, <%s;cause=302>;index=1.1.1;mp=1.1"
                        .formatted(bob.identity(), daves, carol.identity()));
        call.callerHangsUp();

        services.forward(carol.identity(), "always", bob.identity());
        assertThat(alice.invites(bob).receives(480).header("Warning")).contains("Forwarding loop");

        services.forward(carol.identity(), "always", number(bob));
        assertThat(alice.invites(bob).receives(480).header("Warning")).contains("Forwarding loop");
    }

    @Test
    void aUserCannotForwardWhereTheyMayNotCall() {
        services.set(
                bob.identity(),
                Map.of("forward", Map.of("always", "+4930123456"), "bar", Map.of("international", true)));

        Outgoing sent = alice.invites(bob);

        sent.receives(603);
        assertThat(ladder(sent)).contains(bob.identity() + " has international calls barred");
    }

    @Test
    void aForwardedCallCompletesItsPreconditions() {
        services.forward(bob.identity(), "always", carol.identity());

        Call.withPreconditions(alice, Call.offerPreconditions(alice, bob.identity(), Edits.none()), carol)
                .callerHangsUp();
    }

    @Test
    void aUserWithNoActiveServiceCostsNoHop() {
        String hops = alice.calls(carol).invite().header("Max-Forwards");
        services.forward(bob.identity(), "busy", carol.identity());
        Call served = alice.calls(bob);
        served.callerHangsUp();
        assertThat(served.invite().header("Max-Forwards")).isNotEqualTo(hops);

        services.forward(bob.identity(), "busy", "");
        Call plain = alice.calls(bob);

        assertThat(plain.invite().header("Max-Forwards")).isEqualTo(hops);
        assertThat(network.api().trace(served.callId()).toString()).contains("Route: <sip:mmtel@");
        assertThat(network.api().trace(plain.callId()).toString()).doesNotContain("sip:mmtel@");
    }

    @Test
    void aSubscribersOwnCriteriaLeaveTheServicesOut() {
        Account own = network.api().provision(network.newAccount("own"), Map.of("ifc", """
                <InitialFilterCriteria><Priority>1</Priority>
                <TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF><SPT><Group>0</Group><Method>PUBLISH</Method></SPT></TriggerPoint>
                <ApplicationServer><ServerName>sip:127.9.0.1</ServerName></ApplicationServer></InitialFilterCriteria>"""));
        Phone phone = network.phone(own).registered();
        services.forward(phone.identity(), "always", carol.identity());

        assertThat(alice.calls(phone).invite().has("History-Info")).isFalse();
    }
}
