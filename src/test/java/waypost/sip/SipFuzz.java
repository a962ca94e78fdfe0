package waypost.sip;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;

/** A Jazzer target: a message is refused with a reply that can be sent, or survives being written and read again. */
public final class SipFuzz {
    private SipFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) throws MalformedMessageException {
        SipMessage<?> message;
        try {
            message = MessageParser.parse(input);
        } catch (MalformedMessageException refused) {
            Optional.ofNullable(refused.reply()).ifPresent(SipResponse::encode);
            return;
        }
        assertThat(MessageParser.parse(message.encode()).body()).isEqualTo(message.body());
        for (Header header : message.headers()) {
            unlessRefused(() -> message.addresses(header.name()).forEach(NameAddress::toString));
            unlessRefused(() -> Via.parse(header.value()).toString());
        }
    }

    private static void unlessRefused(Runnable reading) {
        try {
            reading.run();
        } catch (SipSyntaxException refused) {
            assertThat(refused).message().isNotBlank();
        }
    }
}
