package waypost.relay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The encoding of rtpengine's ng protocol. Text is ISO 8859-1, so that one character is one byte. */
final class Bencode {

    private static final int DEEPEST = 16;

    private final String text;
    private int position;

    private Bencode(String text) {
        this.text = text;
    }

    /** Takes numbers, lists, maps and, as strings, anything else. */
    static String encode(Object value) {
        StringBuilder encoded = new StringBuilder();
        write(value, encoded);
        return encoded.toString();
    }

    /** @throws IllegalArgumentException unless the text starts with a whole dictionary */
    static Dictionary decode(String text) {
        try {
            if (new Bencode(text).read(0) instanceof Dictionary dictionary) {
                return dictionary;
            }
        } catch (IndexOutOfBoundsException e) {
            throw new IllegalArgumentException("it ends too early", e);
        }
        throw new IllegalArgumentException("it is not a dictionary");
    }

    private static void write(Object value, StringBuilder out) {
        if (value instanceof Number) {
            out.append('i').append(value).append('e');
        } else if (value instanceof List<?> list) {
            out.append('l');
            list.forEach(item -> write(item, out));
            out.append('e');
        } else if (value instanceof Map<?, ?> map) {
            out.append('d');
            new TreeMap<Object, Object>(map).forEach((key, item) -> {
                write(key, out);
                write(item, out);
            });
            out.append('e');
        } else {
            out.append(value.toString().length()).append(':').append(value);
        }
    }

    private Object read(int depth) {
        char kind = text.charAt(position);
        if (kind == 'i') {
            position++;
            return numberBefore('e');
        }
        if (kind != 'l' && kind != 'd') {
            int length = (int) numberBefore(':');
            position += length;
            return text.substring(position - length, position);
        }
        if (depth == DEEPEST) {
            throw new IllegalArgumentException("it is nested too deeply");
        }
        List<Object> items = new ArrayList<>();
        position++;
        while (text.charAt(position) != 'e') {
            items.add(read(depth + 1));
        }
        position++;
        if (kind == 'l') {
            return items;
        }
        Map<String, Object> entries = new LinkedHashMap<>();
        for (int i = 0; i < items.size(); i += 2) {
            entries.put(items.get(i).toString(), items.get(i + 1));
        }
        return new Dictionary(entries);
    }

    private long numberBefore(char end) {
        int start = position;
        position = text.indexOf(end, start) + 1;
        return Long.parseLong(text, start, position - 1, 10);
    }
}
