package waypost.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;

import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** What a node still does for a transaction after it has let go of most of it. */
class RetransmissionIT {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private Network network;
    private Phone alice;
    private Phone bob;

    @BeforeEach
    void register() {
        // Each test has its own node, so that it counts only its own echoes.
        network = Network.of(Nodes.node("retransmissions").start());
        alice = network.registered("alice");
        bob = network.registered("bob");
    }

    @Test
    void lateAnswersToAnInviteStillReachTheCaller() {
        Phone carol = network.registered("carol");
        Outgoing forked = carol.invites(bob);
        Incoming firstFork = bob.receives(INVITE);
        Incoming secondFork = firstFork.anotherFork().answers(180);
        firstFork.answers(200);
        String firstTag = forked.receives(200).toTag();
        Outgoing unacknowledged = alice.invites(bob);
        Incoming answered = bob.receives(INVITE).answers(200);
        SipResponse answer = unacknowledged.receives(200);
        Predicate<SipMessage<?>> isAnswer = message -> message.toString().equals(answer.toString());

        await().atMost(PATIENCE).until(() -> network.api().metric("waypost_container_echoes") > 0);
        int copies = received(alice, isAnswer).size();
        secondFork.answers(200);

        assertThat(forked.receives(200).toTag()).isNotEqualTo(firstTag);
        await().atMost(PATIENCE).until(() -> received(alice, isAnswer).size() > copies);
        alice.dialogOf(answer).acks(answer, ack -> ack);
        answered.receivesAck();
    }

    @Test
    void aRepeatedRequestInADialogGetsItsResponseAgainAndGoesNoFurther() {
        Call call = alice.calls(bob);
        Outgoing info = call.caller().sends(INFO);
        call.callee().receives(INFO).answers(200);
        info.receives(200);

        alice.sendsRaw(info.request().encode());

        await().atMost(PATIENCE)
                .until(() -> received(alice, message -> message.is(INFO)).size() > 1);
        call.callerHangsUp();
        assertThat(received(bob, message -> message.is(INFO)).stream()
                        .map(SipMessage::topVia)
                        .distinct())
                .hasSize(1);
    }

    @Test
    void anUnansweredRequestInADialogIsRepeated() {
        Call call = alice.calls(bob);
        Outgoing info = call.caller().sends(INFO);
        Incoming arrived = call.callee().receives(INFO);
        SipRequest first = arrived.request();

        await().atMost(PATIENCE)
                .until(() -> received(bob, message -> message.toString().equals(first.toString()))
                                .size()
                        > 1);

        arrived.answers(415);
        info.receives(415);
        call.callerHangsUp();
    }

    /** The copies of an unanswered MESSAGE are the clock: the seventh leaves 15.5 s after the first. */
    @Test
    void anAnsweredInviteIsAbsorbedAndAnUnansweredRequestGetsNo408() {
        Outgoing invite = alice.invites(bob);
        Call call = Call.plain(invite, bob);
        Outgoing info = call.caller().sends(INFO);
        Outgoing text = alice.messages(bob.identity(), "Anyone?");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> received(bob, message -> message.is("MESSAGE")).size() >= 7);

        alice.sendsRaw(invite.request().encode());

        await().atMost(Duration.ofMinutes(1)).until(() -> network.api().metric("waypost_container_sessions") == 0);
        call.callerHangsUp();
        assertThat(received(bob, message -> message.is(INVITE)).stream()
                        .map(SipMessage::topVia)
                        .distinct())
                .hasSize(1);
        for (Outgoing unanswered : List.of(info, text)) {
            assertThat(unanswered.responses()).extracting(SipResponse::status).containsOnly(100);
            assertThat(network.api().trace(unanswered.callId()).toString()).contains("did not answer within 32 s");
        }
        assertThat(network.api().ladder(text.callId()))
                .startsWith("The phone at ")
                .contains("408 (not sent)");
    }

    private static List<SipMessage<?>> received(Phone phone, Predicate<SipMessage<?>> wanted) {
        return phone.packets().stream()
                .filter(packet -> !packet.wasSent())
                .<SipMessage<?>>map(Packet::message)
                .filter(wanted)
                .toList();
    }
}
