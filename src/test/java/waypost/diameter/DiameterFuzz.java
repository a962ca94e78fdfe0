package waypost.diameter;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * A Jazzer target: however a stream is cut up, it gives the same messages; and each is refused with an answer that can
 * be sent, or survives being written and read again. Either way the trace can show it.
 */
public final class DiameterFuzz {
    private static final int LIMIT = 2048;
    private static final Dictionary DICTIONARY = Echo.dictionary();

    private DiameterFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        List<byte[]> messages = frame(input, Math.max(1, input.length));
        assertThat(frame(input, 7)).containsExactlyElementsOf(messages);
        for (byte[] bytes : messages) {
            DiameterMessage message = DiameterMessage.salvage(bytes);
            try {
                byte[] written = DiameterMessage.decode(bytes).encode();
                assertThat(written)
                        .hasSameSizeAs(bytes)
                        .isEqualTo(DiameterMessage.decode(written).encode());
                DICTIONARY.check(message);
            } catch (DiameterFault fault) {
                refuse(message, fault);
            }
            TracedMessage traced = new TracedMessage(DICTIONARY, message, bytes, "");
            assertThat(traced.outline().label()).isNotBlank();
            assertThat(traced.text()).isNotBlank();
            assertThat(DiameterMessage.decode(traced.wire()).hopByHop()).isEqualTo(message.hopByHop());
        }
    }

    private static void refuse(DiameterMessage message, DiameterFault fault) {
        assertThat(DiameterMessage.decode(message.answer(fault.avps()).encode()).result())
                .isEqualTo(fault.result());
    }

    private static List<byte[]> frame(byte[] input, int piece) {
        List<byte[]> messages = new ArrayList<>();
        Framer framer = new Framer(LIMIT, new Framer.Sink() {
            @Override
            public void onMessage(byte[] message) {
                messages.add(message);
            }

            @Override
            public void onBadHeader(DiameterMessage header, DiameterFault fault, boolean isFatal) {
                refuse(header, fault);
            }
        });
        for (int start = 0; start < input.length; start += piece) {
            framer.feed(ByteBuffer.wrap(input, start, Math.min(piece, input.length - start)));
        }
        return messages;
    }
}
