package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.PRACK;
import static waypost.sip.Methods.UPDATE;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

class ForkingFlowIT extends OnBothLayouts {
    private Phone tablet;
    private Outgoing sent;
    private Incoming atPhone;
    private Incoming atTablet;

    @BeforeEach
    void ringBothOfBobsDevices() {
        tablet = network.phone(bob.account()).registered();
        sent = Call.offerPreconditions(alice, bob.identity(), Edits.none());
        atPhone = bob.receives(INVITE);
        atTablet = tablet.receives(INVITE);
    }

    @Test
    void twoForksAnswerReliablyAtOnceAndTheLoserIsCancelled() {
        atPhone.answersReliably(183, Edits.sdp(Offers.withPreconditions(bob, false, false)));
        atTablet.answersReliably(183, Edits.sdp(Offers.withPreconditions(tablet, false, false)));
        List<SipResponse> early = List.of(sent.receives(183), sent.receives(183));
        List<Outgoing> pracks = early.stream()
                .map(response -> alice.dialogOf(response).pracks(response))
                .toList();
        atPhone.dialog().receives(PRACK).answers(200);
        atTablet.dialog().receives(PRACK).answers(200);
        pracks.forEach(prack -> prack.receives(200));

        List<Outgoing> updates = early.stream()
                .map(response ->
                        alice.dialogOf(response).sends(UPDATE, Edits.sdp(Offers.withPreconditions(alice, true, false))))
                .toList();
        atPhone.dialog().receives(UPDATE).answers(200);
        atTablet.dialog().receives(UPDATE).answers(200);
        updates.forEach(update -> update.receives(200));

        Call call = Call.answered(sent, atTablet);
        SipRequest cancel = bob.receives(CANCEL).answers(200).request();
        atPhone.answers(487).receivesAck();
        call.callerHangsUp();

        assertThat(cancel.header(HeaderNames.REASON)).contains("cause=200");
        assertThat(sent.responses()).noneMatch(SipResponse::isFailure);
    }

    @Test
    void oneBusyDeviceDoesNotEndTheCall() {
        atPhone.answers(486).receivesAck();

        Call.answered(sent, atTablet).calleeHangsUp();
    }

    @Test
    void whenAllFailTheCallerGetsTheBestResponse() {
        atPhone.answers(480).receivesAck();
        atTablet.answers(486);

        sent.receives(486);
    }

    @Test
    void aDeclineCancelsTheOtherDevice() {
        atPhone.answers(603);
        tablet.receives(CANCEL).answers(200);
        atTablet.answers(487);

        sent.receives(603);
    }

    @Test
    void twoAnswersMakeTwoCalls() {
        Call first = Call.answered(sent, atPhone);
        tablet.receives(CANCEL).answers(200);
        Call second = Call.answered(sent, atTablet);

        second.callerHangsUp();
        first.calleeHangsUp();
    }

    @Test
    void theCallersCancelReachesEveryDevice() {
        sent.cancels().receives(200);
        bob.receives(CANCEL).answers(200);
        tablet.receives(CANCEL).answers(200);
        atPhone.answers(487);
        atTablet.answers(487);

        sent.receives(487);
    }
}
