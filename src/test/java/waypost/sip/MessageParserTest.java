package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MessageParserTest {
    private static final String HEAD = """
            OPTIONS sip:bob@ims.test SIP/2.0
            Via: SIP/2.0/UDP 127.0.0.1:5070;branch=z9hG4bK1
            From: <sip:alice@ims.test>;tag=a
            To: sip:bob@ims.test
            Call-ID: one
            CSeq: 1 OPTIONS
            """;

    private static SipMessage<?> parse(String text) throws MalformedMessageException {
        return MessageParser.parse(text.replace("\n", "\r\n").getBytes(UTF_8));
    }

    private static MalformedMessageException refusal(String text) {
        return org.junit.jupiter.api.Assertions.assertThrows(MalformedMessageException.class, () -> parse(text));
    }

    @Test
    void readsCompactAndFoldedHeaders() throws Exception {
        SipMessage<?> message = parse(HEAD + "m: <sip:a@[::1]:5070>\nSubject: one\n\t two\nk: path, gruu\nl: 0\n\n");

        assertThat(message.address("Contact").uri().hostPort()).isEqualTo(new HostPort("[::1]", 5070));
        assertThat(message.header("subject")).isEqualTo("one two");
        assertThat(message.lists("Supported", "GRUU")).isTrue();
    }

    @Test
    void takesTheRestOfADatagramAsTheBodyWithoutContentLength() throws Exception {
        assertThat(parse(HEAD + "Content-Type: text/plain\n\nhello").bodyText()).isEqualTo("hello");
    }

    @Test
    void dropsBytesBeyondContentLength() throws Exception {
        assertThat(parse(HEAD + "Content-Type: text/plain\nContent-Length: 2\n\nhello")
                        .bodyText())
                .isEqualTo("he");
    }

    @Test
    void relaysUnknownHeadersByteForByteEvenWhenTheyAreNotUtf8() throws Exception {
        String text = (HEAD + "x-ODD: caf\u00e9 ;  \"a,b\"\nContent-Length: 0\n\n").replace("\n", "\r\n");
        byte[] latin = text.getBytes(StandardCharsets.ISO_8859_1);

        assertThat(MessageParser.parse(latin).encode()).isEqualTo(latin);
    }

    @Test
    void writesAnyTextAsUtf8AndCountsItsBytes() throws Exception {
        SipMessage<?> message = parse(HEAD + "\n").with("Subject", "caf\u00e9 \u010a\u010d \ud83d\udcde");

        assertThat(new String(message.encode(), UTF_8))
                .endsWith("Subject: caf\u00e9 \u010a\u010d \ud83d\udcde\r\nContent-Length: 0\r\n\r\n");
    }

    @Test
    void aLineThatWasSeenBeforeIsSharedAndNeverTakenForAnother() throws Exception {
        for (int i = 0; i < 20_000; i++) {
            assertThat(parse(HEAD + "Subject: " + i + "\n\n").header("Subject")).isEqualTo(Integer.toString(i));
        }
        assertThat(parse(HEAD + "\n").from()).isSameAs(parse(HEAD + "\n").from());
    }

    @Test
    void aBadLineIsRefusedEachTimeItComes() {
        for (String line : new String[] {"Subject: a\u0001b\n\n", "no colon\n\n", "Content-Length: x\n\n"}) {
            assertThat(refusal(HEAD + line).why())
                    .isEqualTo(refusal(HEAD + line).why());
        }
    }

    @Test
    void splitsListsButNotInsideQuotesOrBrackets() throws Exception {
        SipMessage<?> message = parse(HEAD + "Contact: \"Doe, J\" <sip:a,b@h>;+tag=\"x,\\\"y\", sip:c@h;expires=5\n\n");

        assertThat(message.addresses("Contact"))
                .extracting(NameAddress::displayName)
                .containsExactly("Doe, J", "");
        assertThat(message.addresses("Contact").get(0).param("+tag")).isEqualTo("x,\"y");
        assertThat(message.addresses("Contact").get(1).param("expires")).isEqualTo("5");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Call-ID: one|X: y|400|No Call-ID header",
                "CSeq: 1 OPTIONS|CSeq: one OPTIONS|400|CSeq is not a number",
                "CSeq: 1 OPTIONS|CSeq: 1 INVITE|400|CSeq names INVITE",
                "To: sip:bob@ims.test|To: <sip:bob@ims.test|400|In To: No closing >",
                "To: sip:bob@ims.test|no colon here|400|Not a header line",
                "OPTIONS sip:bob@ims.test|OPTIONS sip:bob@ims.test:99999|400|Bad port",
                "ims.test SIP/2.0|ims.test SIP/3.0|505|Only SIP/2.0",
                "Call-ID: one|Content-Length: 10|400|Content-Length is 10"
            })
    void answersAMalformedRequestWithItsCause(String good, String bad, int status, String cause) {
        SipResponse reply = refusal(HEAD.replace(good, bad) + "\n").reply();

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.header("Warning")).contains(cause);
    }

    @Test
    void refusesTooManyHeaders() {
        assertThat(refusal(HEAD + "X: y\n".repeat(300) + "\n").reply().status()).isEqualTo(513);
    }

    @Test
    void neverAnswersAnAckOrAResponse() {
        assertThat(refusal(HEAD.replace("OPTIONS sip", "ACK sip") + "\n").reply())
                .isNull();
        assertThat(refusal("SIP/2.0 20 OK\n\n").reply()).isNull();
    }

    @Test
    void aValueCannotStartAnotherHeader() throws Exception {
        SipMessage<?> message = parse(HEAD + "\n");

        assertThatThrownBy(() -> message.with("Subject", "a\r\nRoute: <sip:x>")).isInstanceOf(SipSyntaxException.class);
        assertThat(SipText.quote("a\"\r\nb")).isEqualTo("\"a\\\"  b\"");
    }
}
