package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Splits one message into its start line, header lines and body, and checks the headers that routing rests on. Other
 * values stay text until a role reads them, within {@link SipLimits}.
 * It accepts bare line feeds, folded and compact headers, and a missing
 * Content-Length (RFC 3261 7.3 and 18.3).
 */
public final class MessageParser {
    public static final int MAX_HEADER_LINES = 256;

    private static final String VERSION = "SIP/2.0";
    private static final Uri UNREADABLE_URI = Uri.parse("sip:unreadable.invalid");
    private static final List<String> SINGLE_VALUED =
            List.of(HeaderNames.FROM, HeaderNames.TO, HeaderNames.CALL_ID, HeaderNames.CSEQ, HeaderNames.MAX_FORWARDS);

    private final byte[] bytes;
    private final List<Header> lines = new ArrayList<>(24);
    private int position;
    private long declaredLength = -1;
    private int faultStatus;
    private @Nullable String fault;

    private MessageParser(byte[] bytes) {
        this.bytes = bytes;
    }

    public static SipMessage<?> parse(byte[] bytes) throws MalformedMessageException {
        return new MessageParser(bytes).message();
    }

    /** The refusal of a message that is over a size limit, from the part of it that was read. */
    public static MalformedMessageException tooLarge(byte[] start, int limit) {
        MessageParser parser = new MessageParser(start);
        parser.fail(513, "The message is larger than " + limit + " bytes");
        return parser.refusal(parser.read());
    }

    private SipMessage<?> message() throws MalformedMessageException {
        SipMessage<?> message = read();
        if (fault == null) {
            fail(SipLimits.inAll(lines));
        }
        if (fault == null) {
            check(message);
        }
        if (fault != null) {
            throw refusal(message);
        }
        return message;
    }

    private MalformedMessageException refusal(SipMessage<?> message) {
        return new MalformedMessageException(
                faultStatus, Objects.requireNonNull(fault), message instanceof SipRequest request ? request : null);
    }

    private SipMessage<?> read() {
        while (position < bytes.length && (bytes[position] == '\r' || bytes[position] == '\n')) {
            position++;
        }
        int start = position;
        String startLine = text(start, endOfLine());
        while (position < bytes.length && readHeader()) {
            if (lines.size() > MAX_HEADER_LINES) {
                fail(513, "The message has more than " + MAX_HEADER_LINES + " header lines");
                break;
            }
        }
        byte[] body = readBody();
        Header[] headers = lines.toArray(Header[]::new);
        return startLine.startsWith("SIP/") ? response(startLine, headers, body) : request(startLine, headers, body);
    }

    /** Moves past the current line, and returns where its text ends. */
    private int endOfLine() {
        int start = position;
        int end = start;
        while (end < bytes.length && bytes[end] != '\n') {
            byte b = bytes[end];
            if (b >= 0 && b < ' ' && b != '\t' && !(b == '\r' && (end + 1 == bytes.length || bytes[end + 1] == '\n'))) {
                fail(400, "A control character in a header line");
            }
            end++;
        }
        position = Math.min(end + 1, bytes.length);
        return end > start && bytes[end - 1] == '\r' ? end - 1 : end;
    }

    private boolean readHeader() {
        int start = position;
        int end = endOfLine();
        if (end == start) {
            return false;
        }
        boolean folded = false;
        while (position < bytes.length && (bytes[position] == ' ' || bytes[position] == '\t')) {
            end = endOfLine();
            folded = true;
        }
        int hash = RecentLines.hashOf(bytes, start, end);
        List<Header> parsed = RecentLines.find(hash, bytes, start, end);
        if (parsed == null) {
            parsed = parseLine(start, end, folded);
            if (fault == null) {
                RecentLines.keep(hash, bytes, start, end, parsed);
            }
        }
        for (int i = 0; i < parsed.size(); i++) {
            add(parsed.get(i));
        }
        return true;
    }

    /** A line of Via or of a route gives a header for each entry. */
    private List<Header> parseLine(int start, int end, boolean folded) {
        int colon = start;
        while (colon < end && bytes[colon] != ':') {
            colon++;
        }
        String name = KnownNames.find(bytes, start, colon);
        if (name == null) {
            name = HeaderNames.expand(text(start, colon));
        }
        if (colon == end || !SipText.isToken(name)) {
            fail(400, "Not a header line: " + SipText.excerpt(text(start, end)));
            return List.of();
        }
        String value = text(colon + 1, end);
        Header line;
        if (folded || fault != null) {
            line = new Header(name, unfold(value));
        } else if (value.indexOf('\uFFFD') < 0) {
            line = new Header(name, value);
        } else {
            line = new Header(name, value, Arrays.copyOfRange(bytes, skipSpace(colon + 1, end), end));
        }
        SipLimits.Excess excess = SipLimits.inLine(line);
        fail(excess);
        if (excess != null
                || !isRouteList(line)
                || (!line.value().isEmpty() && line.value().indexOf(',') < 0)) {
            return List.of(line);
        }
        List<Header> entries = new ArrayList<>();
        SipText.split(line.value(), ',').forEach(entry -> entries.add(new Header(line.name(), entry)));
        return List.copyOf(entries);
    }

    private static String unfold(String value) {
        return value.lines().map(String::trim).collect(Collectors.joining(" "));
    }

    private void add(Header line) {
        if (line.is(HeaderNames.CONTENT_LENGTH)) {
            readContentLength(line.value());
        } else {
            lines.add(line);
        }
    }

    private static boolean isRouteList(Header line) {
        return line.is(HeaderNames.VIA) || line.is(HeaderNames.ROUTE) || line.is(HeaderNames.RECORD_ROUTE);
    }

    private void readContentLength(String value) {
        try {
            long length = SipText.number(value, HeaderNames.CONTENT_LENGTH);
            if (declaredLength >= 0 && declaredLength != length) {
                fail(400, "Two different Content-Length headers");
            }
            declaredLength = length;
        } catch (SipSyntaxException e) {
            fail(400, String.valueOf(e.getMessage()));
        }
    }

    private byte[] readBody() {
        int available = bytes.length - position;
        if (declaredLength > available) {
            fail(400, "Content-Length is " + declaredLength + ", but the body has " + available + " bytes");
        }
        int length = declaredLength < 0 ? available : (int) Math.min(declaredLength, available);
        boolean onlyPadding = declaredLength < 0 && text(position, bytes.length).isEmpty();
        return length == 0 || onlyPadding ? SipMessage.NO_BODY : Arrays.copyOfRange(bytes, position, position + length);
    }

    private SipRequest request(String startLine, Header[] headers, byte[] body) {
        int first = startLine.indexOf(' ');
        int last = startLine.lastIndexOf(' ');
        String method = first < 0 ? startLine : startLine.substring(0, first);
        Uri uri = UNREADABLE_URI;
        if (first == last || !SipText.isToken(method) || !startLine.regionMatches(true, last + 1, "SIP/", 0, 4)) {
            fail(400, "Bad request line: " + SipText.excerpt(startLine));
        } else if (!VERSION.equalsIgnoreCase(startLine.substring(last + 1))) {
            fail(505, "Only SIP/2.0 is spoken here");
        } else {
            try {
                String text = startLine.substring(first + 1, last).trim();
                SipLimits.Excess excess = SipLimits.inRequestUri(text);
                fail(excess);
                uri = excess == null ? Uri.parse(text) : uri;
            } catch (SipSyntaxException e) {
                fail(400, "In the Request-URI: " + e.getMessage());
            }
        }
        return new SipRequest(method, uri, headers, body);
    }

    private SipResponse response(String startLine, Header[] headers, byte[] body) {
        int codeEnd = VERSION.length() + 4;
        int status = 0;
        try {
            if (startLine.startsWith(VERSION + " ")
                    && (startLine.length() == codeEnd || startLine.startsWith(" ", codeEnd))) {
                status = (int) SipText.number(startLine.substring(codeEnd - 3, codeEnd), "The status");
            }
        } catch (SipSyntaxException e) {
            fail(400, String.valueOf(e.getMessage()));
        }
        if (status < 100 || status > 699) {
            fail(400, "Bad status line: " + SipText.excerpt(startLine));
        }
        return new SipResponse(
                status,
                startLine.substring(Math.min(codeEnd, startLine.length())).trim(),
                headers,
                body);
    }

    /** RFC 3261 8.1.1 and 16.3. */
    private void check(SipMessage<?> message) {
        try {
            message.topVia();
            message.from();
            message.to();
            if (message.callId().isEmpty()) {
                fail(400, "Call-ID is empty");
            }
            if (!message.cseq().method().equals(message.method())) {
                fail(
                        400,
                        "CSeq names " + SipText.excerpt(message.cseq().method()) + ", but the request is "
                                + SipText.excerpt(message.method()));
            }
            if (message instanceof SipRequest request) {
                checkRequest(request);
            }
        } catch (SipSyntaxException e) {
            fail(400, String.valueOf(e.getMessage()));
        }
    }

    private void checkRequest(SipRequest request) {
        for (String name : SINGLE_VALUED) {
            if (request.count(name, Header.keyOf(name), 0) > 1) {
                fail(400, "More than one " + name + " header");
            }
        }
        if (request.cseq().number() > Integer.MAX_VALUE) {
            fail(400, "CSeq is 2^31 or more");
        }
        String maxForwards = request.header(HeaderNames.MAX_FORWARDS);
        if (maxForwards != null) {
            SipText.number(maxForwards, HeaderNames.MAX_FORWARDS);
        }
        request.headers(HeaderNames.ROUTE).forEach(Header::address);
        if (request.hasBody() && !request.has(HeaderNames.CONTENT_TYPE)) {
            fail(400, "A body with no Content-Type");
        }
    }

    private int skipSpace(int from, int end) {
        int start = from;
        while (start < end && bytes[start] >= 0 && bytes[start] <= ' ') {
            start++;
        }
        return start;
    }

    private String text(int from, int end) {
        int start = skipSpace(from, end);
        return new String(bytes, start, end - start, UTF_8).trim();
    }

    private void fail(SipLimits.@Nullable Excess excess) {
        if (excess != null) {
            fail(excess.status(), excess.cause());
        }
    }

    private void fail(int status, String cause) {
        if (fault == null) {
            faultStatus = status;
            fault = cause;
        }
    }
}
