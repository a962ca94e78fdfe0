package waypost.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.net.Refusal;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

class HopTest {
    private final Rig rig = new Rig();
    private final List<Integer> seenByTheFirstRole = new ArrayList<>();

    /** A P-CSCF that hands over to an S-CSCF on the same node, which forks to these hosts. */
    private Arrival forksTo(String... hosts) {
        rig.node.install(
                RoleName.PCSCF,
                hop -> hop.forward(hop.request().push("Route", rig.node.uri(RoleName.SCSCF)), (response, fork) -> {
                    seenByTheFirstRole.add(response.status());
                    hop.respond(response);
                }));
        rig.node.install(
                RoleName.SCSCF,
                hop -> Arrays.stream(hosts)
                        .forEach(host -> hop.forward(hop.request().withUri(Uri.parse("sip:b@" + host)))));
        return rig.arrives(Rig.invite());
    }

    private Rig.Sent fork(int index) {
        return rig.sent.get(index);
    }

    @Test
    void rolesOnOneNodeSendOnceAndEachCountsAsAHop() {
        forksTo("10.0.0.1");

        assertThat(rig.sent).hasSize(1);
        assertThat(fork(0).request.header("Max-Forwards")).isEqualTo("68");
        assertThat(fork(0).request.has("Route")).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"480,486,486", "486,408,486", "503,404,404", "404,302,302", "404,603,603"})
    void anEarlierRoleSeesOnlyTheBestFailure(int first, int second, int best) {
        forksTo("10.0.0.1", "10.0.0.2");
        fork(0).answers(first);
        fork(1).answers(second);

        assertThat(seenByTheFirstRole).containsExactly(best);
        assertThat(rig.statuses()).containsExactly(best);
    }

    @Test
    void anAnswerCancelsTheOtherForkWhoseOwnAnswerStillPasses() {
        forksTo("10.0.0.1", "10.0.0.2");
        fork(1).answers(180);
        fork(0).answers(200);
        assertThat(fork(1).cancelledWith).singleElement().asString().contains("cause=200");
        fork(1).answers(200);

        assertThat(rig.statuses()).containsExactly(180, 200, 200);
    }

    @Test
    void aDeclineCancelsTheOtherFork() {
        forksTo("10.0.0.1", "10.0.0.2");
        fork(1).answers(100);
        fork(0).answers(603);
        assertThat(fork(1).cancelledWith).isNotNull();
        fork(1).answers(487);

        assertThat(rig.statuses()).containsExactly(603);
    }

    @Test
    void aCancelIsAnsweredAtOnceWhenTheNextHopIsSilent() {
        forksTo("10.0.0.1").cancel(List.of());

        assertThat(fork(0).cancelledWith).isNotNull();
        assertThat(rig.statuses()).containsExactly(487);
    }

    @Test
    void aCancelComesTooLateForAnAnswerThatARoleStillHolds() {
        List<Runnable> held = new ArrayList<>();
        rig.node.install(
                RoleName.PCSCF,
                hop -> hop.forward(hop.request().withUri(Uri.parse("sip:b@10.0.0.1")), (response, fork) -> {
                    CompletableFuture<SipResponse> rewritten = new CompletableFuture<>();
                    held.add(() -> rewritten.complete(response));
                    hop.await(rewritten, hop::respond);
                }));
        Arrival arrival = rig.arrives(Rig.invite());
        fork(0).answers(200);

        arrival.cancel(List.of());
        held.forEach(Runnable::run);

        assertThat(rig.statuses()).containsExactly(200);
    }

    @Test
    void ringingEndsWith408AfterTimerC() {
        forksTo("10.0.0.1");
        fork(0).answers(180);
        rig.passes(Duration.ofSeconds(184));
        fork(0).answers(180);
        rig.passes(Duration.ofSeconds(184));
        assertThat(fork(0).cancelledWith).isNull();
        rig.passes(Duration.ofSeconds(1));

        assertThat(fork(0).cancelledWith).isNotNull();
        assertThat(rig.statuses()).containsExactly(180, 180, 408);
        assertThat(rig.failures).containsExactly("S-CSCF no-answer");
    }

    @Test
    void aSilentAddressAndA503GiveWayToTheNext() {
        forksTo("two.test", "two.test");
        fork(0).answers(100);
        fork(0).answers(503);
        rig.passes(Duration.ofSeconds(2));
        fork(1).answers(180);
        fork(2).answers(486);
        fork(3).answers(486);

        assertThat(rig.sent)
                .extracting(sent -> sent.flow.remote().getAddress().getHostAddress())
                .containsExactly("10.0.0.1", "10.0.0.1", "10.0.0.2", "10.0.0.2");
        assertThat(rig.statuses()).containsExactly(486);
    }

    @Test
    void aNextHopCannotRedirectAResponse() {
        forksTo("10.0.0.1");
        fork(0).listener
                .onResponse(fork(0).request
                        .response(200)
                        .withValues("Via", List.of("SIP/2.0/UDP ours", "SIP/2.0/UDP victim")));

        assertThat(rig.responses.get(0).values("Via")).isEqualTo(Rig.invite().values("Via"));
    }

    @Test
    void aRequestThatIsCancelledWhileARoleWaitsGoesNowhere() {
        CompletableFuture<String> lookup = new CompletableFuture<>();
        rig.node.install(
                RoleName.PCSCF,
                hop -> hop.await(lookup, host -> hop.forward(hop.request().withUri(Uri.parse("sip:" + host)))));
        rig.arrives(Rig.invite()).cancel(List.of());
        lookup.complete("10.0.0.1");

        assertThat(rig.sent).isEmpty();
        assertThat(rig.statuses()).containsExactly(487);
    }

    @Test
    void aFailedLookupIsAnsweredAndTraced() {
        CompletableFuture<String> lookup = new CompletableFuture<>();
        rig.node.install(RoleName.PCSCF, hop -> hop.await(lookup, hop::note));
        rig.arrives(Rig.invite());
        lookup.completeExceptionally(new Refusal(503, "database-down", "Secret detail.").with("Retry-After", "5"));

        assertThat(rig.responses.get(0).toString())
                .contains("SIP/2.0 503", "Retry-After: 5")
                .doesNotContain("Secret detail");
        assertThat(rig.failures).containsExactly("P-CSCF database-down");
    }
}
