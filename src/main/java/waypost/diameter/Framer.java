package waypost.diameter;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into messages. It holds one message at most, and none that is over the limit. */
public final class Framer {
    private final Sink sink;
    private final int limit;
    private final ByteBuffer header = ByteBuffer.allocate(DiameterMessage.HEADER_BYTES);
    private @Nullable ByteBuffer message;
    private int toSkip;
    private boolean isLost;

    /** Takes what the stream holds. */
    public interface Sink {
        void onMessage(byte[] message);

        /** It is fatal if the start of the next message is unknown, and then nothing more comes. */
        void onBadHeader(DiameterMessage header, DiameterFault fault, boolean isFatal);
    }

    public Framer(int limit, Sink sink) {
        this.limit = limit;
        this.sink = sink;
    }

    public void feed(ByteBuffer in) {
        while (in.hasRemaining() && !isLost) {
            if (toSkip > 0) {
                int skipped = Math.min(toSkip, in.remaining());
                in.position(in.position() + skipped);
                toSkip -= skipped;
            } else if (message != null) {
                fill(message, in);
            } else if (fill(header, in)) {
                begin();
            }
            if (message != null && !message.hasRemaining()) {
                byte[] whole = message.array();
                message = null;
                sink.onMessage(whole);
            }
        }
    }

    private void begin() {
        int version = header.get(0) & 0xff;
        int length = header.getInt(0) & 0xffffff;
        header.clear();
        if (version != DiameterMessage.VERSION) {
            isLost = true;
            refuse(Result.UNSUPPORTED_VERSION, "The message's version is " + version + ", not 1.");
        } else if (length < DiameterMessage.HEADER_BYTES || length % 4 != 0) {
            isLost = true;
            refuse(Result.INVALID_MESSAGE_LENGTH, "No message can have a length of " + length + " bytes.");
        } else if (length > limit) {
            toSkip = length - DiameterMessage.HEADER_BYTES;
            refuse(
                    Result.INVALID_MESSAGE_LENGTH,
                    "The message has " + length + " bytes, and the limit is " + limit + ".");
        } else {
            message = ByteBuffer.allocate(length).put(header.array());
        }
    }

    private void refuse(Result result, String sentence) {
        sink.onBadHeader(DiameterMessage.salvage(header.array()), new DiameterFault(result, sentence), isLost);
    }

    private static boolean fill(ByteBuffer target, ByteBuffer in) {
        int count = Math.min(target.remaining(), in.remaining());
        target.put(in.slice(in.position(), count));
        in.position(in.position() + count);
        return !target.hasRemaining();
    }
}
