package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Writes a message as it goes on the wire. */
final class MessageEncoder {
    private byte[] buffer;
    private int size;

    private MessageEncoder(int expectedSize) {
        buffer = new byte[expectedSize];
    }

    static byte[] encode(SipMessage<?> message) {
        MessageEncoder out = new MessageEncoder(message.size() + 64);
        out.write(message.startLine().getBytes(UTF_8));
        out.write('\r', '\n');
        for (Header line : message.lines) {
            out.writeLine(line.name(), line.valueBytes());
        }
        out.writeLine(
                HeaderNames.CONTENT_LENGTH,
                Integer.toString(message.content.length).getBytes(UTF_8));
        out.write('\r', '\n');
        out.write(message.content);
        return Arrays.copyOf(out.buffer, out.size);
    }

    private void writeLine(String name, byte[] value) {
        write(name.getBytes(UTF_8));
        write(':', ' ');
        write(value);
        write('\r', '\n');
    }

    private void write(char first, char second) {
        reserve(2);
        buffer[size++] = (byte) first;
        buffer[size++] = (byte) second;
    }

    private void write(byte[] bytes) {
        reserve(bytes.length);
        System.arraycopy(bytes, 0, buffer, size, bytes.length);
        size += bytes.length;
    }

    private void reserve(int more) {
        if (size + more > buffer.length) {
            buffer = Arrays.copyOf(buffer, 2 * (size + more));
        }
    }
}
