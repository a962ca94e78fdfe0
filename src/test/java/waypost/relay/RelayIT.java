package waypost.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.PRACK;
import static waypost.sip.Methods.UPDATE;

import java.io.IOException;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Certificates;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.WebSockets;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Rtpengine;
import waypost.testkit.tools.Tone;
import waypost.testkit.tools.WebPhone;

/** Calls through a real rtpengine. Scripted phones play a NAT by naming one loopback address and sending from another. */
class RelayIT {

    private static final String PCMU = RtpSocket.PCMU;
    private static final Tone LOW = new Tone(440);
    private static final Tone HIGH = new Tone(1_000);

    private static Rtpengine relay;
    private static NodeProcess node;

    private final Network network = Network.of(node);
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");
    private final RtpSocket alices = new RtpSocket();
    private final RtpSocket bobs = new RtpSocket();

    @BeforeAll
    static void start() {
        relay = new Rtpengine(Nodes.newAddress());
        node = Nodes.node("relay")
                .set("media.relay", relay.control())
                .set("thig.mode", "b2bua")
                .set("peers.partners", "partner.test=" + Layout.PARTNER);
        Certificates.enableTls(node);
        WebSockets.enable(node);
        node.start();
    }

    @Test
    void phonesThatReachEachOtherStayDirect() {
        Call call = connect(alices.direct(PCMU), bob, bobs.direct(PCMU));

        assertThat(call.invite().bodyText() + call.answer().bodyText()).doesNotContain(relay.mediaAddress());
        assertThat(relay.calls()).doesNotContain(call.callId());
        call.callerHangsUp();
    }

    @Test
    void aCallerBehindNatIsHeardThroughHoldARefusedOfferAndAReInviteFromTheCallee() {
        Call call = connect(alices.behindNat(PCMU), bob, bobs.direct(PCMU));

        Call held = answer(
                call.caller().sends(INVITE, alices.behindNat(PCMU + "\na=sendonly")),
                call.callee().receives(INVITE),
                bobs.direct(PCMU + "\na=recvonly"));
        assertThat(held.invite().bodyText()).contains("a=sendonly", relay.mediaAddress());
        Call resumed = answer(
                call.callee().sends(INVITE, bobs.direct(PCMU)), call.caller().receives(INVITE), alices.behindNat(PCMU));
        alices.follows(resumed.invite()).talksWith(bobs.follows(resumed.answer()));

        Outgoing refused = call.callee().sends(INVITE, new RtpSocket().direct(PCMU + "\na=inactive"));
        call.caller().receives(INVITE).answers(488);
        refused.receives(488);
        alices.talksWith(bobs);

        call.callerHangsUp();
        relay.frees(call.callId());
        assertThat(node.api().ladder(call.callId())).contains("Relay", "the phone is behind NAT");
        assertThat(node.api().trace(call.callId()).toString())
                .containsPattern("In the whole call the relay got [1-9]\\d+ packets .* and [1-9]\\d+ packets");
    }

    @Test
    void aCalleeWhoseRegisterCameThroughNatIsAnchoredAlsoForAnOfferInItsResponse() {
        Phone carol = behindNat(network.subscriber("carol"));
        Outgoing sent = alice.invites(carol.identity(), Edits.noBody());
        Incoming invite = carol.receives(INVITE).answers(200, bobs.behindNat(PCMU));
        SipResponse offer = sent.receives(200);
        sent.dialog().acks(offer, alices.direct(PCMU));

        alices.follows(offer).talksWith(bobs.follows(invite.receivesAck()));
        invite.dialog().hangsUpOn(sent.dialog());
        relay.frees(sent.callId());
    }

    @Test
    void earlyMediaFlowsAndPrackAndUpdateMayEachMakeAnOffer() {
        Outgoing sent = alice.invites(bob.identity(), alices.behindNat(PCMU));
        Incoming invite = bob.receives(INVITE).answersReliably(183, bobs.direct(PCMU));
        SipResponse progress = sent.receives(183);
        Outgoing prack = sent.dialog().pracks(progress, alices.behindNat(PCMU + "\na=curr:qos local sendrecv"));
        SipRequest second =
                invite.dialog().receives(PRACK).answers(200, bobs.direct(PCMU)).request();
        alices.follows(prack.receives(200)).talksWith(bobs.follows(second));

        RtpSocket moved = new RtpSocket();
        Outgoing update = invite.dialog().sends(UPDATE, moved.direct(PCMU));
        SipRequest third = sent.dialog()
                .receives(UPDATE)
                .answers(200, alices.behindNat(PCMU))
                .request();
        moved.follows(update.receives(200));
        invite.answers(200, bobs.direct(PCMU));
        Dialog dialog = sent.isAnswered();

        alices.follows(third).talksWith(moved);
        dialog.hangsUpOn(invite.dialog());
    }

    @Test
    void theForkThatAnswersIsHeardThoughAnotherSentEarlyMediaLater() {
        Phone other = behindNat(bob.account());
        Outgoing sent = alice.invites(bob.identity(), alices.behindNat(PCMU));
        Incoming winner = bob.receives(INVITE).answers(183, bobs.direct(PCMU));
        sent.receives(183);
        Incoming loser = other.receives(INVITE).answers(183, new RtpSocket().behindNat(PCMU));
        sent.receives(183);

        Call call = answer(sent, winner, bobs.direct(PCMU));
        other.receives(CANCEL).answers(200);
        loser.answers(487);

        alices.follows(call.answer()).talksWith(bobs.follows(winner.request()));
        call.calleeHangsUp();
        relay.frees(call.callId());
    }

    @Test
    void theFirstForkToAnswerIsStillHeardAfterASecondAnswered() {
        Phone other = network.phone(bob.account()).registered();
        Outgoing sent = alice.invites(bob.identity(), alices.behindNat(PCMU));
        Incoming late = other.receives(INVITE).answers(180);
        sent.receives(180);
        Call first = answer(sent, bob.receives(INVITE), bobs.direct(PCMU));
        other.receives(CANCEL).answers(200);

        answer(sent, late, new RtpSocket().direct(PCMU)).callerHangsUp();

        alices.follows(first.answer()).talksWith(bobs.follows(first.invite()));
        first.callerHangsUp();
        relay.frees(first.callId());
    }

    @Test
    void responsesWithNoSdpDoNotOvertakeOneThatWaitsForTheRelay() {
        Outgoing sent = alice.invites(bob.identity(), alices.behindNat(PCMU));
        bob.receives(INVITE).answers(183, bobs.direct(PCMU)).answers(180).answers(486);

        sent.receives(486);
        assertThat(sent.responses()).map(SipResponse::status).containsSubsequence(183, 180, 486);
        relay.frees(sent.callId());
    }

    @Test
    void portsAreFreedOnCancelOnReleaseAndOnDeregistration() {
        Outgoing cancelled = alice.invites(bob.identity(), alices.behindNat(PCMU));
        Incoming invite = bob.receives(INVITE).answers(180);
        assertThat(relay.calls()).contains(cancelled.callId());
        cancelled.cancels();
        bob.receives(CANCEL).answers(200);
        invite.answers(487);
        relay.frees(cancelled.callId());

        Call released = connect(alices.behindNat(PCMU), bob, bobs.direct(PCMU));
        node.api().delete("/api/v1/calls/" + released.callId());
        relay.frees(released.callId());

        Call dropped = connect(alices.behindNat(PCMU), bob, bobs.direct(PCMU));
        alice.deregisters();
        relay.frees(dropped.callId());
    }

    @Test
    void mediaOutlivesKill9AndPortsAreFreedAfterIt() {
        Phone carol = behindNat(network.subscriber("carol"));
        Call call = connect(alices.behindNat(PCMU), carol, bobs.behindNat(PCMU));
        Outgoing ringing = alice.invites(bob.identity(), new RtpSocket().behindNat(PCMU));
        bob.receives(INVITE).answers(180);

        node.kill();
        alices.talksWith(bobs);
        node.start();

        relay.frees(ringing.callId());
        Call again = answer(
                call.caller().sends(INVITE, alices.behindNat(PCMU)),
                call.callee().receives(INVITE),
                bobs.behindNat(PCMU));
        alices.follows(again.answer()).talksWith(bobs.follows(again.invite()));
        call.calleeHangsUp();
        relay.frees(call.callId());
        connect(new RtpSocket(), carol).callerHangsUp();
    }

    @Test
    void theHeadlineSaysWhichDirectionWasSilent() throws IOException {
        Call call =
                answer(alice.invites(bob.identity(), alices.behindNat(PCMU)), bob.receives(INVITE), bobs.direct(PCMU));
        bobs.follows(call.invite());
        for (int i = 0; i < 50; i++) {
            bobs.send((byte) 1);
        }

        await().untilAsserted(() ->
                assertThat(headline(call)).contains("In the first 5 s no sound from " + alice.identity()));
        call.callerHangsUp();
        await().untilAsserted(() ->
                assertThat(headline(call)).contains("In the whole call no sound from " + alice.identity()));
    }

    @Test
    void beyondTheThigTheSdpShowsNoInnerAddress() {
        Phone partner = Network.peer("x", "partner.test", Layout.PARTNER).open();
        Outgoing sent = alice.invites(partner.contact().toString(), alices.behindNat(PCMU));

        Call call = answer(sent, partner.receives(INVITE), bobs.direct(PCMU));

        assertThat(call.invite().bodyText())
                .contains(relay.mediaAddress())
                .doesNotContain(RtpSocket.PRIVATE, "127.0.0.1");
        alices.follows(call.answer()).talksWith(bobs.follows(call.invite()));
        call.callerHangsUp();
    }

    @Test
    void baresipHearsItsToneBackFromAPhoneWithOnlyAmrThatRefusedTheFirstOffer() {
        Baresip carol = new Baresip(network.subscriber("carol"), node, Transport.UDP, LOW);
        carol.command("/dial " + bob.identity());
        bob.receives(INVITE).answers(488);

        Incoming again = bob.receives(INVITE);
        Matcher amr = Pattern.compile("a=rtpmap:(\\d+) AMR/8000")
                .matcher(again.request().bodyText());
        assertThat(amr.find()).isTrue();
        again.answers(200, bobs.direct(RtpSocket.AMR.replace("97", amr.group(1))));
        bobs.follows(again.request()).echoes();

        carol.hears(LOW);
    }

    @Test
    void aHandsetAndASoftphoneAreOfferedTheirOwnCodecsAtOnce() {
        Phone handset = network.phone(
                        network.api().provision(network.newAccount("sim").withSim("1a".repeat(16), "2b".repeat(16))))
                .registered();

        Call out = answer(
                handset.invites(bob.identity(), alices.direct(RtpSocket.AMR)), bob.receives(INVITE), bobs.direct(PCMU));
        assertThat(out.invite().bodyText()).contains("PCMU/8000", "opus/48000");
        assertThat(out.answer().bodyText()).contains("AMR/8000").doesNotContain("PCMU");
        Call held = answer(
                out.callee().sends(INVITE, bobs.direct(PCMU)),
                out.caller().receives(INVITE),
                alices.direct(RtpSocket.AMR));
        assertThat(held.invite().bodyText()).contains("AMR/8000");
        assertThat(held.answer().bodyText()).contains("PCMU").doesNotContain("AMR");
        out.callerHangsUp();

        bob.invites(handset.identity(), bobs.direct(PCMU));
        assertThat(handset.receives(INVITE).answers(486).request().bodyText()).contains("AMR-WB/16000", "AMR/8000");
    }

    @Test
    void baresipAnswersASecondOfferAfterRefusingTheFirst() {
        Account carols = network.subscriber("carol");
        new Baresip(carols, node, Transport.UDP, LOW);

        Outgoing sent = alice.invites(carols.uri().toString(), alices.direct("9\na=rtpmap:9 G722/8000"));

        assertThat(sent.receives(200).bodyText()).contains("G722", relay.mediaAddress());
    }

    @Test
    void aWebRtcOfferStaysDirectUntilAGatewayRefusesIt() {
        Phone gateway = Network.peer("x", "partner.test", Layout.PARTNER).open();
        String offer = Offers.audio(alice).replace("RTP/AVP", "UDP/TLS/RTP/SAVPF")
                + "a=setup:actpass\r\na=fingerprint:sha-256 " + "AB:".repeat(31) + "AB";
        Outgoing sent = alice.invites(gateway.contact().toString(), Edits.sdp(offer));

        assertThat(gateway.receives(INVITE).answers(488).request().bodyText())
                .contains("UDP/TLS/RTP/SAVPF")
                .doesNotContain(relay.mediaAddress());
        Call call = answer(sent, gateway.receives(INVITE), bobs.direct(PCMU));

        assertThat(call.invite().bodyText())
                .contains(" RTP/AVP ", relay.mediaAddress())
                .doesNotContain("fingerprint");
        assertThat(call.answer().bodyText()).contains("UDP/TLS/RTP/SAVPF", "fingerprint");
        call.callerHangsUp();
    }

    @Test
    void aCalleeThatRefusesEveryCodecIsAskedOnlyTwice() {
        Outgoing sent = alice.invites(bob.identity(), alices.direct(PCMU));
        bob.receives(INVITE).answers(488).receivesAck();
        bob.receives(INVITE).answers(488);

        sent.receives(488);
        relay.frees(sent.callId());
    }

    @Test
    void jsSipAndBaresipHearEachOtherWhoeverCalls() {
        Account carols = network.subscriber("carol");
        Account daves = network.subscriber("dave");
        Account erins = network.subscriber("erin");
        WebPhone carol = new WebPhone.Chromium(LOW)
                .registered(WebPhone.Library.JSSIP, carols, WebSockets.of(node).plain());
        Baresip dave = new Baresip(daves, node, Transport.UDP, HIGH);

        carol.calls(daves.uri().toString());
        carol.sees("established");
        carol.hearsSound();
        dave.hears(LOW);
        carol.holds();
        dave.program().prints("a=sendonly[\\s\\S]*ACK sip:");
        carol.hangsUp();
        carol.sees("ended");

        Baresip erin = new Baresip(erins, node, Transport.UDP, HIGH);
        erin.command("/dial " + carols.uri());
        carol.sees("established");
        carol.hearsSound();
        erin.hears(LOW);
        erin.command("/hangup");
        carol.sees("ended");
    }

    private Call connect(RtpSocket direct, Phone behindNat) {
        Call call = answer(
                alice.invites(behindNat.identity(), direct.direct(PCMU)),
                behindNat.receives(INVITE),
                bobs.behindNat(PCMU));
        assertThat(call.invite().bodyText()).as("the NAT is remembered").contains(relay.mediaAddress());
        return call;
    }

    private Call connect(UnaryOperator<SipRequest> offer, Phone callee, UnaryOperator<SipResponse> answer) {
        Call call = answer(alice.invites(callee.identity(), offer), callee.receives(INVITE), answer);
        alices.follows(call.answer()).talksWith(bobs.follows(call.invite()));
        return call;
    }

    static Call answer(Outgoing sent, Incoming invite, UnaryOperator<SipResponse> sdp) {
        invite.answers(200, sdp);
        SipResponse answer = sent.receives(200);
        sent.dialog().acks(answer, Edits.none());
        invite.receivesAck();
        return new Call(sent.dialog(), invite.dialog(), invite.request(), answer);
    }

    private Phone behindNat(Account account) {
        Phone phone = network.phone(account).open().usesContact(Uri.parse("sip:phone@" + RtpSocket.PRIVATE));
        phone.registers();
        return phone;
    }

    private static String headline(Call call) {
        return node.api().trace(call.callId()).findValue("headline").asText();
    }
}
