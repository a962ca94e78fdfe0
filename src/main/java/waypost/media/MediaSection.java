package waypost.media;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** One stream of a session description: its media line, and the lines that follow it. */
record MediaSection(List<String> lines) {
    private static final int FIRST_FORMAT = 3;
    private static final int HIGHEST_PORT = 65_535;

    /** An RTP payload type has seven bits. */
    private static final int MOST_FORMATS = 128;

    private static final List<String> FORMAT_ATTRIBUTES = List.of("a=rtpmap:", "a=fmtp:", "a=rtcp-fb:", "a=imageattr:");

    /** A closed stream may come without formats, as some phones send it. */
    static boolean isMediaLine(String line) {
        List<String> words = words(line, FIRST_FORMAT + MOST_FORMATS + 1);
        if (words.size() > FIRST_FORMAT + MOST_FORMATS) {
            throw Sdp.unreadable("a stream has more than " + MOST_FORMATS + " formats");
        }
        int port = words.size() < FIRST_FORMAT ? -1 : port(words);
        return port == 0 || (port > 0 && port <= HIGHEST_PORT && words.size() > FIRST_FORMAT);
    }

    private static List<String> words(String line) {
        return words(line, Integer.MAX_VALUE);
    }

    private static List<String> words(String line, int most) {
        List<String> words = new ArrayList<>();
        int start = "m=".length();
        for (int i = start; i <= line.length() && words.size() < most; i++) {
            if (i == line.length() || line.charAt(i) <= ' ') {
                if (i > start) {
                    words.add(line.substring(start, i));
                }
                start = i + 1;
            }
        }
        return words;
    }

    private static int port(List<String> words) {
        String ports = words.get(1);
        int slash = ports.indexOf('/');
        return Sdp.number(slash < 0 ? ports : ports.substring(0, slash));
    }

    /** The media type, in lower case. */
    String media() {
        return words(lines.get(0), 1).get(0).toLowerCase(Locale.ROOT);
    }

    int port() {
        return port(words(lines.get(0), 2));
    }

    List<Codec> codecs() {
        Map<String, String> mapped = new HashMap<>();
        for (String line : lines) {
            List<String> words = hasPrefix(line, "a=rtpmap:") ? attributeWords(line) : List.of();
            if (words.size() > 1) {
                int slash = words.get(1).indexOf('/');
                String name = slash < 0 ? words.get(1) : words.get(1).substring(0, slash);
                mapped.put(words.get(0), name.toUpperCase(Locale.ROOT));
            }
        }
        return words(lines.get(0)).stream()
                .skip(FIRST_FORMAT)
                .map(format -> new Codec(format, mapped.getOrDefault(format, Codec.staticName(format))))
                .toList();
    }

    /** The stream refused: port 0, and all else as it was (RFC 3264 8.2). */
    MediaSection closed() {
        List<String> words = words(lines.get(0));
        words.set(1, "0");
        return rewritten(words, Set.of());
    }

    /** The stream without these formats, the retransmission formats that serve them, and their attributes. */
    MediaSection without(Set<String> formats) {
        Set<String> gone = new HashSet<>(formats);
        for (String line : lines) {
            List<String> words = hasPrefix(line, "a=fmtp:") ? attributeWords(line.replace(';', ' ')) : List.of();
            if (words.stream()
                    .anyMatch(word -> word.startsWith("apt=") && formats.contains(word.substring("apt=".length())))) {
                gone.add(words.get(0));
            }
        }
        List<String> words = words(lines.get(0));
        words.subList(FIRST_FORMAT, words.size()).removeIf(gone::contains);
        return rewritten(words, gone);
    }

    private MediaSection rewritten(List<String> words, Set<String> gone) {
        String old = lines.get(0);
        List<String> kept = new ArrayList<>(lines.size());
        kept.add("m=" + String.join(" ", words)
                + old.substring(old.stripTrailing().length()));
        lines.stream().skip(1).filter(line -> !describesAny(line, gone)).forEach(kept::add);
        return new MediaSection(kept);
    }

    private static boolean describesAny(String line, Set<String> formats) {
        return FORMAT_ATTRIBUTES.stream().anyMatch(prefix -> hasPrefix(line, prefix))
                && attributeWords(line).stream().limit(1).anyMatch(formats::contains);
    }

    private static boolean hasPrefix(String line, String prefix) {
        return line.regionMatches(true, 0, prefix, 0, prefix.length());
    }

    private static List<String> attributeWords(String line) {
        return words(line.substring(line.indexOf(':') - 1).replace(':', ' '));
    }
}
