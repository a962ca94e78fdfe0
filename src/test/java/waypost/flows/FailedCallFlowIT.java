package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.MAX_FORWARDS;
import static waypost.sip.HeaderNames.REASON;
import static waypost.sip.HeaderNames.RETRY_AFTER;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

class FailedCallFlowIT extends OnBothLayouts {
    @Test
    void busyTravelsBackWithRetryAfterAndEachHopAcknowledges() {
        alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(486, Edits.header(RETRY_AFTER, "120"));

        assertThat(alice.receives(486).header(RETRY_AFTER)).isEqualTo("120");
        assertThat(invite.receivesAck().values(HeaderNames.VIA)).hasSize(1);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void anUnknownUserGets404() {
        alice.invites("sip:nobody@" + network.domain()).receives(404);
    }

    @Test
    void anUnregisteredUserGets480AndTheTraceSaysWhy() {
        bob.deregisters();
        Outgoing sent = alice.invites(bob);

        sent.receives(480);
        assertThat(network.nodes())
                .anySatisfy(node ->
                        assertThat(node.api().trace(sent.callId()).toString()).contains("not registered"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "2", "4"})
    void tooFewForwardsGet483(String forwards) {
        alice.invites(bob.identity(), Edits.header(MAX_FORWARDS, forwards)).receives(483);

        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aRingingCallIsCancelledWithItsReason() {
        String reason = "Q.850;cause=16";
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.receives(180);

        sent.cancels(reason).receives(200);
        SipRequest cancel = bob.receives(CANCEL).answers(200).request();
        invite.answers(487).receivesAck();
        sent.receives(487);

        assertThat(cancel.header(REASON)).isEqualTo(reason);
    }

    @Test
    void aCallIsCancelledAfterItsReliable183() {
        Outgoing sent = Call.offerPreconditions(alice, bob.identity(), Edits.none());
        Incoming invite =
                bob.receives(INVITE).answersReliably(183, Edits.sdp(Offers.withPreconditions(bob, false, false)));
        Call.acknowledge(183, sent, invite);

        sent.cancels().receives(200);
        bob.receives(CANCEL).answers(200);
        invite.answers(487);
        sent.receives(487);

        sent.dialog().sends(Methods.UPDATE).receives(481);
    }

    @Test
    void aCancelWaitsForTheCalleesFirstResponse() {
        Phone slow = network.phone(network.subscriber("slow")).withoutTrying().registered();
        Outgoing sent = alice.invites(slow);
        Incoming invite = slow.receives(INVITE);

        sent.cancels().receives(200);
        invite.answers(180);
        slow.receives(CANCEL).answers(200);
        invite.answers(487);
        sent.receives(487);
    }

    @Test
    void anAnswerThatCrossesTheCancelStillMakesACall() {
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.cancels().receives(200);
        bob.receives(CANCEL).answers(200);

        Call.answered(sent, invite).callerHangsUp();
    }
}
