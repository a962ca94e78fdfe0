package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SipLimitsTest {
    private record Limit(int most, int status, String cause, IntFunction<String> message) {
        @Override
        public String toString() {
            return cause;
        }
    }

    private static String request(String uri, String fromParameters, String more) {
        return "MESSAGE " + uri + " SIP/2.0\r\nVia: SIP/2.0/UDP 192.0.2.1;branch=z9hG4bK1\r\nFrom: <sip:a@ims.test>"
                + fromParameters + "\r\nTo: <sip:b@ims.test>\r\nCall-ID: one\r\nCSeq: 1 MESSAGE\r\n" + more + "\r\n";
    }

    private static String with(String lines) {
        return request("sip:b@ims.test", "", lines + "\r\n");
    }

    private static SipMessage<?> parse(String text) throws MalformedMessageException {
        return MessageParser.parse(text.getBytes(UTF_8));
    }

    static Stream<Limit> limits() {
        return Stream.of(
                new Limit(128, 513, "From has more than 128 parameters", n -> request("sip:b@h", ";a".repeat(n), "")),
                new Limit(128, 513, "From has more than 128 parameters", n -> request("sip:b@h", ";a,".repeat(n), "")),
                new Limit(128, 414, "Request-URI has more than 128", n -> request("sip:b@h" + ";a".repeat(n), "", "")),
                new Limit(255, 414, "host in the Request-URI", n -> request("sip:b@" + "a".repeat(n), "", "")),
                new Limit(8192, 414, "Request-URI is longer", n -> request("tel:" + "1".repeat(n - 4), "", "")),
                new Limit(255, 400, "host in Contact", n -> with("m: <sip:" + "a".repeat(n) + ">")),
                new Limit(255, 400, "host in Via", n -> with("Via: SIP/2.0/UDP " + "a".repeat(n))),
                new Limit(8192, 513, "entry of Route", n -> with("Route: <tel:" + "1".repeat(n - 6) + ">")),
                new Limit(8192, 513, "Authorization is longer", n -> with("Authorization: " + "a".repeat(n))),
                new Limit(1024, 513, "Call-ID is longer", n -> with("X: y").replace("one", "c".repeat(n))),
                new Limit(256, 513, "Contact has more than 256", n -> with("Contact: a:b" + ",a:b".repeat(n - 1))),
                new Limit(
                        256,
                        513,
                        "Supported has more than 256",
                        n -> with("k: a" + ",a".repeat(n - 101) + "\r\nk: a" + ",a".repeat(99))),
                new Limit(
                        40,
                        513,
                        "more than 4096 parameters",
                        n -> with(("A: b" + ";a".repeat(100) + "\r\n").repeat(n).strip())));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void aMessageAtALimitIsReadAndOneBeyondItIsToldWhich(Limit limit) throws MalformedMessageException {
        assertThat(parse(limit.message().apply(limit.most())).method()).isEqualTo("MESSAGE");

        SipResponse reply = assertThrows(
                        MalformedMessageException.class,
                        () -> parse(limit.message().apply(limit.most() + 1)))
                .reply();

        assertThat(reply.status()).isEqualTo(limit.status());
        assertThat(reply.header("Warning")).contains(limit.cause());
    }

    @Test
    void thePunctuationOfFreeTextIsNotCounted() throws MalformedMessageException {
        String text = "a,b;".repeat(10_000);

        assertThat(parse(with("Subject: " + text + "\r\nX-Data: " + text)).header("X-Data"))
                .isEqualTo(text);
    }

    @Test
    void aStoredAddressBeyondTheLimitsIsStillRead() {
        assertThat(NameAddress.parse("<sip:" + "a".repeat(300) + ">" + ";a".repeat(200))
                        .params()
                        .list())
                .hasSize(200);
    }

    @Test
    void aFootprintCountsParametersAndNotWhatIsShared() throws MalformedMessageException {
        SipMessage<?> plain = parse(request("sip:b@h", ";" + "a".repeat(255), ""));
        SipMessage<?> parted = parse(request("sip:b@h", ";a".repeat(128), ""));

        // A parameter is a record, a string and its array: 72 bytes at the very least.
        assertThat(Footprint.of(parted) - Footprint.of(plain)).isGreaterThan(127 * 72);
        assertThat(Footprint.beyond(parted.with("Max-Forwards", "69"), parted)).isLessThan(500);
        assertThat(Footprint.beyond(parted.withBody(new byte[9_000]), parted)).isBetween(9_000, 9_500);
    }
}
