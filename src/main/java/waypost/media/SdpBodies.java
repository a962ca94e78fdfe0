package waypost.media;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipMessage;

/** Finds the session descriptions of a message, in its body or in multipart parts (RFC 5621). */
final class SdpBodies {
    private static final String SDP = "application/sdp";
    private static final String MULTIPART = "multipart/";
    private static final int DEEPEST = 4;
    private static final int MOST_PARTS = 64;
    private static final int MOST_DESCRIPTIONS = 4;

    private int parts;
    private int descriptions;

    private SdpBodies() {}

    /** The descriptions, as ISO 8859-1 text. */
    static List<String> in(SipMessage<?> message) {
        if (!mayHold(message)) {
            return List.of();
        }
        List<String> found = new ArrayList<>(1);
        new SdpBodies().edit(typeOf(message), message.bodyText(ISO_8859_1), 0, sdp -> {
            found.add(sdp);
            return sdp;
        });
        return found;
    }

    /** The message with each description edited, and every other byte as it was. */
    static <M extends SipMessage<M>> M edited(M message, UnaryOperator<String> editor) {
        String body = message.bodyText(ISO_8859_1);
        String changed = new SdpBodies().edit(typeOf(message), body, 0, editor);
        return changed.equals(body) ? message : message.withBody(changed.getBytes(ISO_8859_1));
    }

    static boolean mayHold(SipMessage<?> message) {
        return message.hasBody() && (isType(typeOf(message), SDP) || isType(typeOf(message), MULTIPART));
    }

    static boolean isCompressed(SipMessage<?> message) {
        String encoding = message.header(HeaderNames.CONTENT_ENCODING);
        return encoding != null && !"identity".equalsIgnoreCase(encoding);
    }

    /** Phones take a body with no type for SDP, so policy does too. */
    private static String typeOf(SipMessage<?> message) {
        return Objects.requireNonNullElse(message.header(HeaderNames.CONTENT_TYPE), SDP);
    }

    private static boolean isType(String contentType, String wanted) {
        String type = contentType.replace(" ", "");
        return type.regionMatches(true, 0, wanted, 0, wanted.length());
    }

    private String edit(String contentType, String body, int depth, UnaryOperator<String> editor) {
        if (isType(contentType, SDP)) {
            if (++descriptions > MOST_DESCRIPTIONS) {
                throw Sdp.unreadable("the body has more than " + MOST_DESCRIPTIONS + " descriptions");
            }
            return editor.apply(body);
        }
        if (!isType(contentType, MULTIPART)) {
            return body;
        }
        String boundary = Params.parse(contentType).get("boundary");
        int start = boundary == null || boundary.isEmpty() ? -1 : delimiter(body, "--" + boundary, 0);
        if (start < 0 || depth == DEEPEST) {
            throw Sdp.unreadable(
                    start < 0 ? "the multipart body lacks its boundary" : "multipart is nested too deeply");
        }
        StringBuilder result = new StringBuilder(body.length()).append(body, 0, start);
        while (start < body.length()) {
            if (++parts > MOST_PARTS + 1) {
                throw Sdp.unreadable("the body has more than " + MOST_PARTS + " parts");
            }
            int next = delimiter(body, "--" + boundary, start + 1);
            int end = next < 0 ? body.length() : next;
            result.append(editPart(body.substring(start, end), depth, editor));
            start = end;
        }
        return result.toString();
    }

    private static int delimiter(String body, String delimiter, int from) {
        if (from == 0 && body.startsWith(delimiter)) {
            return 0;
        }
        int at = body.indexOf("\n" + delimiter, from);
        return at < 0 ? at : at + 1;
    }

    /** A part runs from its delimiter line to the next one; the last line break belongs to that (RFC 2046 5.1.1). */
    private String editPart(String part, int depth, UnaryOperator<String> editor) {
        int crlf = part.indexOf("\n\r\n");
        int lf = part.indexOf("\n\n");
        if (crlf < 0 && lf < 0) {
            return part;
        }
        int start = lf < 0 || (crlf >= 0 && crlf < lf) ? crlf + "\n\r\n".length() : lf + "\n\n".length();
        int end = Math.max(start, part.length() - (part.endsWith("\r\n") ? 2 : part.endsWith("\n") ? 1 : 0));
        String head = part.substring(0, start);
        String content = part.substring(start, end);
        String changed = edit(field(head, HeaderNames.CONTENT_TYPE), content, depth + 1, editor);
        if (changed.equals(content)) {
            return part;
        }
        return head.replaceFirst("(?im)^(Content-Length *: *)\\d+", "$1" + changed.length())
                + changed
                + part.substring(end);
    }

    private static String field(String head, String name) {
        String unfolded = head.replace("\r", "").replace("\n ", " ").replace("\n\t", " ");
        for (String line : unfolded.split("\n", -1)) {
            int colon = line.indexOf(':');
            if (colon > 0
                    && HeaderNames.expand(line.substring(0, colon).strip()).equalsIgnoreCase(name)) {
                return line.substring(colon + 1).strip();
            }
        }
        return "";
    }
}
