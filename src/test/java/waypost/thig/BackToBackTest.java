package waypost.thig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.thig.Border.SCSCF;
import static waypost.thig.Border.VISITED;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

class BackToBackTest {
    private final Border border = new Border("b2bua");
    private final OutgoingCall call = OutgoingCall.through(border);

    @Test
    void theOuterLegSharesNothingWithTheInnerButTheTraceLinksThem() {
        assertThat(call.outer().toString()).doesNotContain("inner-call-id", "alice-tag", "172.16.0.9");
        assertThat(call.outer().values(HeaderNames.VIA)).hasSize(1);
        assertThat(call.outer().header(HeaderNames.CONTACT))
                .startsWith("<sip:thig@" + Border.DOOR)
                .endsWith(";audio");
        assertThat(call.inner().toString())
                .doesNotContain(call.outer().callId(), "bob-tag", "172.16.9.9", "edge.visited.test");
        assertThat(border.links).containsExactly("inner-call-id " + call.outer().callId());
    }

    @Test
    void eachEarlyDialogKeepsItsOwnTagAndSequence() {
        Border.Passage invite = border.receives(SCSCF, OutgoingCall.request(Methods.INVITE));
        SipRequest outer = invite.goesTo(VISITED);
        Map<String, SipResponse> early = new LinkedHashMap<>();
        for (String fork : List.of("1", "2")) {
            early.put(
                    fork,
                    invite.answered(
                            183,
                            response -> OutgoingCall.fromCallee(response, fork).with("RSeq", fork)));
        }

        early.forEach((fork, response) -> {
            SipRequest prack = new OutgoingCall(response, outer)
                    .fromCaller(Methods.PRACK)
                    .with("RAck", response.header("RSeq") + " " + response.cseq());
            SipRequest relayed = border.receives(SCSCF, prack).goesTo(VISITED);
            assertThat(relayed.toTag()).isEqualTo(fork);
            assertThat(relayed.header("RAck")).isEqualTo(fork + " " + outer.cseq());
        });
    }

    @ParameterizedTest
    @CsvSource({"Replaces,to-tag,from-tag", "Join,to-tag,from-tag", "Target-Dialog,local-tag,remote-tag"})
    void aMentionedDialogIsNamedAsItsTargetKnowsIt(String header, String targetTag, String otherTag) {
        String form = "%s;" + targetTag + "=%s;" + otherTag + "=%s;early-only";
        SipRequest toCallee = OutgoingCall.request(Methods.INVITE)
                .with(header, form.formatted("inner-call-id", call.inner().toTag(), "alice-tag"));
        SipRequest toCaller = fromOutside()
                .with(header, form.formatted(call.outer().callId(), call.outer().fromTag(), "bob-tag"));

        assertThat(border.receives(SCSCF, toCallee).goesTo(VISITED).header(header))
                .isEqualTo(form.formatted(
                        call.outer().callId(), "bob-tag", call.outer().fromTag()));
        assertThat(border.receives(VISITED, toCaller).goesTo(SCSCF).header(header))
                .isEqualTo(form.formatted(
                        "inner-call-id", "alice-tag", call.inner().toTag()));
    }

    @Test
    void anInnerDialogInReferToIsHiddenAndComesBackInReplaces() {
        SipRequest refer = call.fromCaller(Methods.REFER)
                .with(
                        HeaderNames.REFER_TO,
                        "<sip:carol@home.test?Require=replaces&Replaces=other%40pc%3Bto-tag%3Dc+1%3Bfrom-tag%3Da>");
        String embedded = border.receives(SCSCF, refer)
                .goesTo(VISITED)
                .address(HeaderNames.REFER_TO)
                .uri()
                .headers();
        String replaces = URLDecoder.decode(embedded.substring("Require=replaces&Replaces=".length()), UTF_8);

        assertThat(replaces).doesNotContain("other@pc");
        assertThat(border.receives(VISITED, fromOutside().with("Replaces", replaces))
                        .goesTo(SCSCF)
                        .header("Replaces"))
                .isEqualTo("other@pc;to-tag=c+1;from-tag=a");
    }

    @Test
    void aRedirectionStillSaysWhereToGo() {
        Border.Passage invite = border.receives(SCSCF, OutgoingCall.request(Methods.INVITE));
        invite.goesTo(VISITED);

        assertThat(invite.answered(302, moved -> moved.with(HeaderNames.CONTACT, "<sip:carol@visited.test>"))
                        .header(HeaderNames.CONTACT))
                .isEqualTo("<sip:carol@visited.test>");
    }

    @Test
    void aMadeUpDialogIsRefused() {
        SipRequest bye = call.fromCallee(Methods.BYE);

        border.receives(VISITED, bye.without(HeaderNames.ROUTE)).isRefusedWith(481);
        border.receives(VISITED, bye.with(HeaderNames.TO, "<sip:alice@home.test>;tag=guess"))
                .isRefusedWith(403);
        border.receives(VISITED, fromOutside().with("Replaces", "no-tags")).isRefusedWith(400);
    }

    private static SipRequest fromOutside() {
        return OutgoingCall.request(Methods.INVITE)
                .withUri(Uri.parse("sip:alice@home.test"))
                .without(HeaderNames.RECORD_ROUTE);
    }
}
