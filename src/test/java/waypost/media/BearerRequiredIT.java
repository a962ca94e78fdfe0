package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.media.Lab.ALICE;
import static waypost.media.Lab.BOB;
import static waypost.media.Lab.audio;
import static waypost.media.RxIT.SUCCESS;
import static waypost.media.RxIT.addressIn;
import static waypost.media.RxIT.nodeOf;
import static waypost.media.RxIT.pcrf;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.media.rx.Rx;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.ScriptedPeer;

class BearerRequiredIT {
    @Test
    void whereABearerIsRequiredOnlyAnEmergencyCallGoesOnWithoutOne() throws IOException {
        ScriptedPeer strict = pcrf("strict.epc.test");
        NodeProcess other = nodeOf(strict)
                .set("media.bearer-required", true)
                .set("media.bearer-address", "sdp")
                .set("pcscf.service-routes", "sos=sip:desk@ims.test")
                .start();
        strict.awaitsOpen();
        Lab required = new Lab(other);
        Call granted = required.call();
        await().until(() -> other.api().metric("waypost_bearer_outcomes_total", "granted") == 2);
        strict.close();
        granted.callerHangsUp();
        required.awaitsInTrace(granted.callId(), "revoked");
        strict.on(Rx.AA, aar -> List.of(Rx.IP_CAN_SESSION_NOT_AVAILABLE.avp())).listens();
        required.awaitsNoSession();
        assertThat(strict.heard())
                .as("the STRs that waited for the PCRF")
                .filteredOn(message -> message.is(Rx.SESSION_TERMINATION))
                .hasSize(2);

        Outgoing late = required.alice.invites(required.bob.identity(), audio("10.45.0.2", 4000));
        required.bob.receives(INVITE).answers(200, audio("10.45.0.3", 6000));
        late.receives(200);
        required.alice.receives(BYE).answers(200);
        required.bob.receives(BYE).answers(200);
        assertThat(required.headline(late.callId())).contains("The PCRF knows no data session for 10.45.0.");

        Outgoing sent = required.alice.invites(required.bob.identity(), audio(ALICE, 4000));
        Incoming invite = required.bob.receives(INVITE).answers(183, audio(BOB, 6000));
        required.bob.receives(CANCEL).answers(200);
        invite.answers(487);
        sent.receives(487);
        assertThat(required.headline(sent.callId()))
                .contains("The PCRF knows no data session for 127.45.0.", "media.bearer-required");

        strict.on(
                Rx.AA, aar -> addressIn(aar).equals(ALICE) ? List.of(Rx.IP_CAN_SESSION_NOT_AVAILABLE.avp()) : SUCCESS);
        Phone desk = required.network
                .phone(other.api().provision(Account.of("desk", "ims.test")))
                .registered();
        Call emergency = Call.plain(required.alice.invites("tel:112"), desk);
        required.awaitsInTrace(emergency.callId(), "The call goes on without it");
        assertThat(strict.heard())
                .anyMatch(aar -> aar.avps().text(Rx.SERVICE_URN).equals("sos"));
        emergency.callerHangsUp();
    }
}
