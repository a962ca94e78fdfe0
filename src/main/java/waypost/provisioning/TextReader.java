package waypost.provisioning;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Text with one kind of line end, and a limit on one record, since a parser holds a whole record in memory. */
final class TextReader extends Reader {
    /** Room for the largest filter criteria, with their quotes doubled. */
    static final int LONGEST_RECORD = 1_500_000;

    private final Reader in;
    private final char[] buffer = new char[8192];
    private int position;
    private int filled;
    private boolean isAfterReturn;
    private int line = 1;
    private int recordLength;

    TextReader(Reader in) {
        this.in = in;
    }

    /** That of the next character, counted from 1. */
    int line() {
        return line;
    }

    /** Begins the count towards the limit anew. */
    void endRecord() {
        recordLength = 0;
    }

    /** Reads one line as a record. Null at the end. */
    @Nullable
    String readLine() throws IOException {
        if (peek() < 0) {
            return null;
        }
        StringBuilder text = new StringBuilder();
        for (int c = read(); c >= 0 && c != '\n'; c = read()) {
            text.append((char) c);
        }
        endRecord();
        return text.toString();
    }

    /** Returns the first character that is no white space, without taking it, or -1. */
    int skipSpace() throws IOException {
        while (Character.isWhitespace(peek())) {
            endRecord();
            var unused = read();
        }
        return peek();
    }

    @Override
    public int read() throws IOException {
        int c = peek();
        if (c < 0) {
            return c;
        }
        isAfterReturn = buffer[position++] == '\r';
        if (++recordLength > LONGEST_RECORD) {
            throw new BadInput(
                    line,
                    "",
                    "One row or subscriber runs on for over " + LONGEST_RECORD
                            + " characters: look for a quote or a tag above this line that is not closed.");
        }
        line += c == '\n' ? 1 : 0;
        return c;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && peek() >= 0) {
            into[offset + count++] = (char) read();
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private int peek() throws IOException {
        while (position < filled || refill()) {
            char c = buffer[position];
            // Files that were joined end to end have a byte-order mark at each seam, and DOS tools end one with Ctrl-Z.
            if (c != '\uFEFF' && c != '\u001A' && !(c == '\n' && isAfterReturn)) {
                return c == '\r' ? '\n' : c;
            }
            isAfterReturn = false;
            position++;
        }
        return -1;
    }

    private boolean refill() throws IOException {
        position = 0;
        filled = in.read(buffer);
        return filled > 0;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
