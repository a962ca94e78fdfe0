package waypost.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.INVITE;

import org.junit.jupiter.api.Test;
import waypost.media.rx.Rx;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.sip.SipMessage;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Nodes;
import waypost.testkit.ScriptedPeer;
import waypost.testkit.tools.Rtpengine;

/** Rx is told the addresses between which each phone's packets really flow. */
class RelayedBearerIT {

    @Test
    void aBearerRunsBetweenThePhoneAndTheRelayAlsoAfterASecondOffer() {
        Rtpengine relay = new Rtpengine(Nodes.newAddress());
        ScriptedPeer pcrf = RxIT.pcrf("pcrf.epc.test");
        Lab lab = new Lab(RxIT.nodeOf(pcrf).set("media.relay", relay.control()).start());
        pcrf.awaitsOpen();
        lab.alice.usesContact(Uri.parse("sip:behind-nat@127.0.0.99")).registers();

        Outgoing sent = lab.alice.invites(lab.bob.identity(), Lab.audio(Lab.ALICE, 4000));
        lab.bob.receives(INVITE).answers(488);
        Incoming second = lab.bob.receives(INVITE).answers(200, Lab.audio(Lab.BOB, 6000));
        SipResponse answer = sent.receives(200);

        String from = "permit out 17 from " + relay.mediaAddress() + " ";
        await().untilAsserted(() -> assertThat(pcrf.heard().stream()
                        .flatMap(request -> request.avps().all(Rx.MEDIA_COMPONENT_DESCRIPTION).stream())
                        .map(component -> component
                                .members()
                                .group(Rx.MEDIA_SUB_COMPONENT)
                                .text(Rx.FLOW_DESCRIPTION)))
                .containsOnly(
                        from + portIn(answer) + " to " + Lab.ALICE + " 4000",
                        from + portIn(second.request()) + " to " + Lab.BOB + " 6000"));
    }

    private static String portIn(SipMessage<?> message) {
        return message.bodyText().replaceFirst("(?s).*m=audio (\\d+).*", "$1");
    }
}
