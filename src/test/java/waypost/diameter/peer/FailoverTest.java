package waypost.diameter.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.testkit.ScriptedPeer.await;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Echo;
import waypost.diameter.Result;
import waypost.testkit.ScriptedPeer;
import waypost.trace.export.TextLadder;
import waypost.trace.report.TraceReport;

class FailoverTest {
    private final ScriptedPeer first = new ScriptedPeer("a.test", Echo.APPLICATION);
    private final ScriptedPeer second =
            new ScriptedPeer("b.test", Echo.APPLICATION).on(Echo.ECHO, request -> List.of(Result.SUCCESS.avp()));

    private Stack stack(String... assignments) throws InterruptedException {
        Stack stack = new Stack(first.listens().entry() + "," + second.listens().entry(), assignments);
        stack.awaitOpen(2);
        return stack;
    }

    @Test
    void aSilentPeerIsPassedOverUntilItSpeaksAgain() throws InterruptedException {
        Stack stack = stack("diameter.timeout=1s");
        first.setSilent(true);

        assertThat(await(stack.send()).from().name()).isEqualTo("b.test");

        DiameterMessage lost = first.receives(Echo.ECHO).message();
        DiameterMessage repeated = second.receives(Echo.ECHO).message();
        assertThat(repeated.endToEnd()).isEqualTo(lost.endToEnd());
        assertThat(List.of(lost.flags(), repeated.flags())).containsExactly(0xc0, 0xd0);
        assertThat(stack.node.peers().get(0).state()).isEqualTo(PeerStatus.State.SUSPECT);
        assertThat(TextLadder.of(TraceReport.of(stack.trace.call(Stack.CALL)).orElseThrow()))
                .contains("a.test did not answer within 1 s. The ECR goes to b.test.", "ECA 2001 SUCCESS");

        await(stack.send());
        assertThat(second.receives(Echo.ECHO).message().flags()).isEqualTo(0xc0);

        await(first.line().sends(first.request(Base.DEVICE_WATCHDOG, List.of())));
        stack.send();
        first.receives(Echo.ECHO);
    }

    @Test
    void whatWasOutstandingOnAClosedConnectionGoesToTheNextPeer() throws Exception {
        Stack stack = stack("diameter.timeout=60s");
        CompletableFuture<DiameterClient.Answer> answer = stack.send();
        first.receives(Echo.ECHO);

        first.close();

        assertThat(await(answer).from().name()).isEqualTo("b.test");
    }

    @Test
    void aBusyPeerOrAnUnreadableAnswerIsPassedOverButARefusalIsFinal() throws InterruptedException {
        Stack stack = stack("diameter.timeout=60s");

        CompletableFuture<DiameterClient.Answer> busy = stack.send();
        first.receives(Echo.ECHO).answers(Result.TOO_BUSY.avp());
        CompletableFuture<DiameterClient.Answer> garbled = stack.send();
        byte[] answer = first.receives(Echo.ECHO)
                .message()
                .answer(List.of(Result.SUCCESS.avp()))
                .encode();
        answer[answer.length - 5] = 99;
        first.line().write(answer);
        CompletableFuture<DiameterClient.Answer> refused = stack.send();
        first.receives(Echo.ECHO).answers(new Result(5001, Base.TGPP).avp(), Base.ERROR_MESSAGE.of("No such word"));

        assertThat(await(busy).from().name()).isEqualTo("b.test");
        assertThat(await(garbled).from().name()).isEqualTo("b.test");
        assertThat(await(refused).outcome()).isEqualTo("5001 WORD_UNKNOWN (No such word)");
    }

    @Test
    void pyHssGetsOneRequestAtATime() throws InterruptedException {
        first.calledProduct("pyHSS").withoutFraming().on(Echo.ECHO, request -> List.of(Result.SUCCESS.avp()));

        List<CompletableFuture<DiameterClient.Answer>> answers =
                stack("diameter.timeout=10s").sendAtOnce(20);

        assertThat(answers)
                .allSatisfy(answer -> assertThat(await(answer).from().name()).isEqualTo("a.test"));
    }
}
