package waypost.media;

import java.util.ArrayList;
import java.util.List;
import waypost.net.Refusal;

/**
 * A session description (RFC 8866) as its lines, each with its own line ending, so that what no rule touches is
 * written back byte for byte. The text is the body read as ISO 8859-1.
 *
 * @param session the lines before the first media line
 */
record Sdp(List<String> session, List<MediaSection> sections) {
    /** A browser's offer for a large conference has some thirty streams, in two thousand lines. */
    private static final int MOST_LINES = 4_096;

    private static final int MOST_STREAMS = 64;

    static Sdp parse(String text) {
        check(text);
        List<List<String>> groups = new ArrayList<>();
        groups.add(new ArrayList<>());
        int start = 0;
        while (start < text.length()) {
            int end = endOfLine(text, start);
            if (text.startsWith("m=", start)) {
                groups.add(new ArrayList<>());
            }
            groups.get(groups.size() - 1).add(text.substring(start, end));
            start = end;
        }
        return new Sdp(
                groups.get(0), groups.stream().skip(1).map(MediaSection::new).toList());
    }

    /** Refuses text that is not SDP, without building anything. */
    static void check(String text) {
        int start = 0;
        int line = 1;
        boolean begun = false;
        int streams = 0;
        while (start < text.length()) {
            int end = endOfLine(text, start);
            streams += text.startsWith("m=", start) ? 1 : 0;
            if (line > MOST_LINES || streams > MOST_STREAMS) {
                throw unreadable(
                        "it has more than " + (line > MOST_LINES ? MOST_LINES + " lines" : MOST_STREAMS + " streams"));
            }
            int last = end;
            while (last > start && text.charAt(last - 1) <= ' ') {
                last--;
            }
            if (last > start) {
                if (!begun && (last - start != "v=0".length() || !text.startsWith("v=0", start))) {
                    throw unreadable("it does not start with v=0");
                }
                begun = true;
                checkLine(text, start, last, line);
            }
            start = end;
            line++;
        }
        if (!begun) {
            throw unreadable("it is empty");
        }
    }

    private static void checkLine(String text, int start, int end, int line) {
        char type = text.charAt(start);
        String content = text.substring(start, end);
        if (type < 'a' || type > 'z' || !text.startsWith("=", start + 1) || content.indexOf('\r') >= 0) {
            throw unreadable("line " + line + " is not of the form x=value");
        }
        if (type == 'm' && !MediaSection.isMediaLine(content)) {
            throw unreadable("line " + line + " is not of the form m=media port protocol formats");
        }
    }

    private static int endOfLine(String text, int start) {
        int feed = text.indexOf('\n', start);
        return feed < 0 ? text.length() : feed + 1;
    }

    static Refusal unreadable(String why) {
        return new Refusal(400, "unreadable-sdp", "The SDP cannot be read: " + why + ".");
    }

    /** The value of a run of digits, at most {@link Integer#MAX_VALUE}, or -1 for other text. */
    static int number(String digits) {
        long value = digits.isEmpty() ? -1 : 0;
        for (int i = 0; i < digits.length(); i++) {
            char digit = digits.charAt(i);
            if (digit < '0' || digit > '9') {
                return -1;
            }
            value = Math.min(value * 10 + (digit - '0'), Integer.MAX_VALUE);
        }
        return (int) value;
    }

    /** The bandwidth in kb/s that a stream asks for: its own, else the session's, else 0. */
    int kilobitsOf(MediaSection section) {
        int own = kilobits(section.lines());
        return own > 0 ? own : kilobits(session);
    }

    private static int kilobits(List<String> lines) {
        int most = 0;
        for (String line : lines) {
            if (line.startsWith("b=")) {
                String value = line.substring(line.indexOf(':') + 1).strip();
                int point = value.indexOf('.');
                int amount = number(point < 0 ? value : value.substring(0, point));
                if (line.regionMatches(true, 0, "b=AS:", 0, "b=AS:".length())) {
                    most = Math.max(most, amount);
                } else if (line.regionMatches(true, 0, "b=TIAS:", 0, "b=TIAS:".length())) {
                    most = Math.max(most, amount / 1000);
                }
            }
        }
        return most;
    }

    String text() {
        StringBuilder text = new StringBuilder();
        session.forEach(text::append);
        sections.forEach(section -> section.lines().forEach(text::append));
        return text.toString();
    }
}
