package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Writes a message as it goes on the wire. */
final class MessageEncoder {
    private static final int LINE_END = "\r\n".length();
    private static final int MARKS_OF_A_LINE = ": ".length() + LINE_END;

    private final byte[] buffer;
    private int size;

    private MessageEncoder(int length) {
        buffer = new byte[length];
    }

    static byte[] encode(SipMessage<?> message) {
        byte[] startLine = message.startLine().getBytes(UTF_8);
        Header contentLength = new Header(HeaderNames.CONTENT_LENGTH, Integer.toString(message.content.length));
        int length = startLine.length + LINE_END;
        for (Header line : message.lines) {
            length += line.length() + MARKS_OF_A_LINE;
        }
        length += contentLength.length() + MARKS_OF_A_LINE + LINE_END + message.content.length;
        MessageEncoder out = new MessageEncoder(length);
        out.write(startLine);
        out.write('\r', '\n');
        for (Header line : message.lines) {
            out.writeLine(line);
        }
        out.writeLine(contentLength);
        out.write('\r', '\n');
        out.write(message.content);
        return out.buffer;
    }

    private void writeLine(Header line) {
        writeAscii(line.name());
        write(':', ' ');
        byte[] encoded = line.bytesUnlessAscii();
        if (encoded == null) {
            writeAscii(line.value());
        } else {
            write(encoded);
        }
        write('\r', '\n');
    }

    @SuppressWarnings("deprecation") // It is right for ASCII, and the only way to copy a string without a second copy.
    private void writeAscii(String text) {
        text.getBytes(0, text.length(), buffer, size);
        size += text.length();
    }

    private void write(char first, char second) {
        buffer[size++] = (byte) first;
        buffer[size++] = (byte) second;
    }

    private void write(byte[] bytes) {
        System.arraycopy(bytes, 0, buffer, size, bytes.length);
        size += bytes.length;
    }
}
