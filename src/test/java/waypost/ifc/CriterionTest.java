package waypost.ifc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

class CriterionTest {
    private static final ApplicationServer SERVER = ApplicationServer.at(Uri.parse("sip:as.test"), false);
    private static final SipRequest INVITE = request("INVITE", "sip:bob@ims.test")
            .with("Subject", "lunch")
            .withBody("application/sdp", "v=0\r\nm=video 4000 RTP/AVP 96\r\n".getBytes(UTF_8));

    @Test
    void normalFormsAgreeWithTheirTruthTables() {
        for (int bits = 0; bits < 8; bits++) {
            boolean a = (bits & 1) != 0;
            boolean b = (bits & 2) != 0;
            boolean c = (bits & 4) != 0;
            List<Trigger> triggers = List.of(constant(a, 0, 5), constant(b, 0), constant(c, 5));
            Situation situation = Situation.of(INVITE, SessionCase.ORIGINATING);

            assertThat(new TriggerPoint(true, triggers).holds(situation)).isEqualTo((a || b) && (a || c));
            assertThat(new TriggerPoint(false, triggers).holds(situation)).isEqualTo((a && b) || (a && c));
        }
    }

    @Test
    void testsHeadersTheUriAndSdp() {
        assertThat(holds(Condition.SipHeader.of("s", "\"unc\""))).isTrue();
        assertThat(holds(Condition.SipHeader.of("SUB.*", null))).isTrue();
        assertThat(holds(Condition.SipHeader.of("Sub", null))).isFalse();
        assertThat(holds(Condition.SipHeader.of("Subject", "^dinner"))).isFalse();
        assertThat(holds(new Condition.RequestUri(Expression.of("^sip:bob@")))).isTrue();
        assertThat(holds(new Condition.RequestUri(Expression.of("^ims\\.test$"))))
                .isTrue();
        assertThat(holds(new Condition.RequestUri(Expression.of("carol")))).isFalse();
        assertThat(holds(new Condition.SdpLine(Expression.of("m"), Expression.of("^video"))))
                .isTrue();
        assertThat(holds(new Condition.SdpLine(Expression.of("a"), Expression.of("video"))))
                .isFalse();
    }

    @Test
    void aBacktrackingPatternStillEnds() {
        assertThat(Expression.of("(a+)+$").isFoundIn("a".repeat(5000) + "b")).isFalse();
    }

    @Test
    void narrowsRegisterByType() {
        Condition removal = new Condition.Method("REGISTER", List.of(RegistrationType.REMOVAL));
        SipRequest register = request("REGISTER", "sip:ims.test");

        assertThat(removal.holds(Situation.of(register, SessionCase.ORIGINATING)))
                .isFalse();
        assertThat(removal.holds(
                        new Situation(register, SessionCase.ORIGINATING, true, RegistrationType.REMOVAL, List::of)))
                .isTrue();
    }

    @Test
    void explainsTriggerByTrigger() {
        TriggerPoint point = new TriggerPoint(true, List.of(constant(true, 0), constant(false, 1)));

        assertThat(new Criterion(5, point, SERVER, Criterion.Part.COMMON)
                        .explain(Situation.of(INVITE, SessionCase.ORIGINATING)))
                .isEqualTo(
                        "Criterion 5 (sip:as.test) does not match: [the method is INVITE: yes] and [not (the method is INVITE): no].");
        assertThat(new Criterion(5, TriggerPoint.ALWAYS, SERVER, Criterion.Part.REGISTERED)
                        .explain(Situation.of(INVITE, SessionCase.TERMINATING_UNREGISTERED)))
                .endsWith("does not match: it is only for registered users.");
    }

    @ParameterizedTest
    @CsvSource({
        "PUBLISH, presence, ORIGINATING, true",
        "PUBLISH, presence, ORIGINATING_UNREGISTERED, true",
        "SUBSCRIBE, presence.winfo, ORIGINATING, true",
        "SUBSCRIBE, presence, ORIGINATING, false",
        "SUBSCRIBE, presence;id=1, TERMINATING_REGISTERED, true",
        "SUBSCRIBE, presence, TERMINATING_UNREGISTERED, true",
        "SUBSCRIBE, reg, TERMINATING_REGISTERED, false",
        "NOTIFY, presence, TERMINATING_REGISTERED, false"
    })
    void theDefaultProfileCatchesPresenceAlone(String method, String event, SessionCase side, boolean expected) {
        Criterion presence = DefaultProfile.with(SERVER.uri()).criteria().get(0);

        assertThat(presence.matches(
                        Situation.of(request(method, "sip:bob@ims.test").with("Event", event), side)))
                .isEqualTo(expected);
    }

    private static boolean holds(Condition condition) {
        return condition.holds(Situation.of(INVITE, SessionCase.ORIGINATING));
    }

    private static Trigger constant(boolean value, Integer... groups) {
        return new Trigger(new Condition.Method("INVITE", List.of()), !value, List.of(groups));
    }

    private static SipRequest request(String method, String uri) {
        NameAddress alice = NameAddress.parse("<sip:alice@ims.test>");
        return SipRequest.of(method, Uri.parse(uri), alice, alice, "call", 1);
    }
}
