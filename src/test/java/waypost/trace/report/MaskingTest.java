package waypost.trace.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.trace.Script.ALICE;
import static waypost.trace.Script.PCSCF;
import static waypost.trace.Script.SCSCF;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.admin.http.Json;
import waypost.net.Cause;
import waypost.sip.SipRequest;
import waypost.trace.Script;
import waypost.trace.export.Pcap;
import waypost.trace.export.TextLadder;

class MaskingTest {
    private static final String SECRET = "5ec2e75ec2e75ec2e75ec2e7";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Authorization: Digest username=\"a\", response=\"%s\", nc=00000001",
                "Proxy-Authorization: Digest RESPONSE = %s,nc=1",
                "Authorization: Digest auts=\"%s==\"",
                "Authorization: Digest response=\"%s",
                "Authorization: Basic %s",
                "WWW-Authenticate: Digest nonce=\"n\",CK=\"%1$s\",ik=%1$s",
                "Authentication-Info: rspauth=\"%s\"",
                "Warning: 399 waypost \"Bad header: response=\\\"%s\\\"\"",
                "Contact: <sip:alice:%s@ims.test>",
                "Subject: a=crypto:1 AES_CM_128_HMAC_SHA1_80 inline:%s|2^20"
            })
    void noCredentialLeavesInAHeaderABodyADiffOrASentence(String pattern) {
        String line = pattern.formatted(SECRET);
        String[] header = line.split(": ", 2);
        SipRequest plain = Script.invite("call");
        SipRequest request = plain.with(header[0], header[1]).withBody("message/sip", (line + "\r\n").getBytes(UTF_8));
        Script script = new Script().passes(request, ALICE, PCSCF).passes(plain, PCSCF, SCSCF);
        script.buffer.decision("call", PCSCF, line);
        script.buffer.failure("call", PCSCF, 400, Cause.of("malformed", line));
        script.passes(plain.response(400), PCSCF, ALICE);

        TraceReport report = script.report("call");

        assertThat(List.of(Json.write(report), TextLadder.of(report), new String(Pcap.of(report), UTF_8)))
                .allSatisfy(text -> assertThat(text).doesNotContain(SECRET).contains("*".repeat(SECRET.length())));
        assertThat(report.messages().get(0).text()).hasSameSizeAs(request.toString());
    }

    @Test
    void whatExplainsAFailureStaysReadable() {
        String line =
                "Authorization: Digest username=\"a@ims.test\", nonce=\"abc\", uri=\"sip:ims.test:5060\", response=\"\"";

        assertThat(Masking.mask(line)).isEqualTo(line);
    }
}
