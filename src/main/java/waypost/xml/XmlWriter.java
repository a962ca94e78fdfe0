package waypost.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes elements. Text is escaped, characters that XML 1.0 cannot hold become U+FFFD, and each namespace is declared
 * where it is first needed.
 */
public final class XmlWriter {
    private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    private static final Map<String, String> OUTERMOST = Map.of("", "", "xml", XmlName.XML_NAMESPACE);
    private static final int NOT_INDENTED = -1;
    private static final int UNBOUNDED = Integer.MAX_VALUE;

    private record Binding(String prefix, @Nullable String namespace) {}

    private final StringBuilder out = new StringBuilder(512);
    private final Map<String, String> scope = new HashMap<>(OUTERMOST);

    /** What each prefix meant before an open element bound it. */
    private final Deque<Binding> hidden = new ArrayDeque<>();

    private final int mostCharacters;

    private XmlWriter(int mostCharacters) {
        this.mostCharacters = mostCharacters;
    }

    /** A whole document in UTF-8, with no white space added. */
    public static byte[] document(XmlElement root) {
        return new XmlWriter(UNBOUNDED).write(DECLARATION, root, NOT_INDENTED).getBytes(UTF_8);
    }

    /** A whole document for people to read: elements that hold no text have a line for each child. */
    public static String indented(XmlElement root) {
        return new XmlWriter(UNBOUNDED).write(DECLARATION, root, 0) + "\n";
    }

    /** One element, as it would stand where these prefixes are already bound. */
    public static String fragment(XmlElement element, Map<String, String> bound) {
        XmlWriter writer = new XmlWriter(UNBOUNDED);
        writer.scope.putAll(bound);
        return writer.write("", element, NOT_INDENTED);
    }

    /**
     * Throws {@link XmlException} for an element that takes more than this to write. That can be far more than it took
     * to read, when each of many elements must declare a namespace that their parent no longer does.
     */
    public static void requireAtMost(int characters, XmlElement element) {
        new XmlWriter(characters).element(element, NOT_INDENTED);
    }

    /** A text as it stands between an attribute's double quotes. */
    public static String attributeValue(String text) {
        XmlWriter writer = new XmlWriter(UNBOUNDED);
        writer.escaped(text, true);
        return writer.out.toString();
    }

    private String write(String head, XmlElement root, int depth) {
        out.append(head);
        element(root, depth);
        return out.toString();
    }

    private void element(XmlElement element, int depth) {
        int outerBindings = hidden.size();
        out.append('<').append(element.name());
        startTag(element);
        content(element, depth);
        while (hidden.size() > outerBindings) {
            Binding outer = hidden.pop();
            scope.compute(outer.prefix(), (prefix, inner) -> outer.namespace());
        }
    }

    private void content(XmlElement element, int depth) {
        if (element.nodes().isEmpty()) {
            out.append("/>");
            return;
        }
        out.append('>');
        boolean indents = depth != NOT_INDENTED
                && element.text().isEmpty()
                && !element.children().isEmpty();
        for (XmlNode node : element.nodes()) {
            if (node instanceof XmlNode.Text text) {
                escaped(indents ? "" : text.value(), false);
                continue;
            }
            newLine(indents, depth + 1);
            if (node instanceof XmlElement child) {
                element(child, indents ? depth + 1 : NOT_INDENTED);
            } else if (node instanceof XmlNode.Comment comment) {
                out.append("<!--").append(comment.value()).append("-->");
            }
        }
        newLine(indents, depth);
        out.append("</").append(element.name()).append('>');
    }

    /** Writes declarations and attributes. */
    private void startTag(XmlElement element) {
        String ownPrefix = element.name().prefix();
        bind(ownPrefix, element.namespace());
        for (Map.Entry<String, String> declared : element.declarations().entrySet()) {
            // XML 1.1 can unbind a prefix, and 1.0 cannot.
            if (!declared.getKey().equals(ownPrefix)
                    && (declared.getKey().isEmpty() || !declared.getValue().isEmpty())) {
                bind(declared.getKey(), declared.getValue());
            }
        }
        for (XmlAttribute attribute : element.attributes()) {
            XmlName name = attribute.name();
            if (!name.namespace().isEmpty()) {
                String prefix = name.prefix().isEmpty() ? "ns" : name.prefix();
                while (!scope.getOrDefault(prefix, name.namespace()).equals(name.namespace())) {
                    prefix += "_";
                }
                bind(prefix, name.namespace());
                name = new XmlName(name.namespace(), prefix, name.local());
            }
            attribute(name.toString(), attribute.value());
        }
    }

    private void bind(String prefix, String namespace) {
        if (namespace.equals(scope.get(prefix))) {
            return;
        }
        attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, namespace);
        hidden.push(new Binding(prefix, scope.put(prefix, namespace)));
    }

    private void attribute(String name, String value) {
        out.append(' ').append(name).append("=\"");
        escaped(value, true);
        out.append('"');
        if (out.length() > mostCharacters) {
            throw new XmlException(
                    XmlException.Kind.TOO_LARGE,
                    0,
                    "with its namespaces written out, the document is larger than " + mostCharacters + " characters");
        }
    }

    private void newLine(boolean indents, int depth) {
        if (indents) {
            out.append('\n').append("  ".repeat(depth));
        }
    }

    private void escaped(String text, boolean inAttribute) {
        int index = 0;
        while (index < text.length()) {
            int c = text.codePointAt(index);
            index += Character.charCount(c);
            switch (c) {
                case '&' -> out.append("&amp;");
                case '<' -> out.append("&lt;");
                case '>' -> out.append("&gt;");
                case '\r' -> out.append("&#13;");
                case '"' -> out.append(inAttribute ? "&quot;" : "\"");
                case '\n' -> out.append(inAttribute ? "&#10;" : "\n");
                case '\t' -> out.append(inAttribute ? "&#9;" : "\t");
                default -> out.appendCodePoint(isLegal(c) ? c : 0xFFFD);
            }
        }
    }

    private static boolean isLegal(int c) {
        return (c >= 0x20 && c < 0xD800) || (c >= 0xE000 && c <= 0xFFFD) || c >= 0x10000;
    }
}
