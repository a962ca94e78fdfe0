package waypost.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;

/**
 * Writes elements. Text is escaped, characters that XML 1.0 cannot hold become U+FFFD, and each namespace is declared
 * where it is first needed.
 */
public final class XmlWriter {
    private static final String DECLARATION = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
    private static final Map<String, String> OUTERMOST = Map.of("", "", "xml", XmlName.XML_NAMESPACE);
    private static final int NOT_INDENTED = -1;

    private final StringBuilder out = new StringBuilder(512);

    private XmlWriter() {}

    /** A whole document in UTF-8, with no white space added. */
    public static byte[] document(XmlElement root) {
        return write(DECLARATION, root, OUTERMOST, NOT_INDENTED).getBytes(UTF_8);
    }

    /** A whole document for people to read: elements that hold no text have a line for each child. */
    public static String indented(XmlElement root) {
        return write(DECLARATION, root, OUTERMOST, 0) + "\n";
    }

    /** One element, as it would stand where these prefixes are already bound. */
    public static String fragment(XmlElement element, Map<String, String> bound) {
        Map<String, String> scope = new HashMap<>(OUTERMOST);
        scope.putAll(bound);
        return write("", element, scope, NOT_INDENTED);
    }

    /** A text as it stands between an attribute's double quotes. */
    public static String attributeValue(String text) {
        XmlWriter writer = new XmlWriter();
        writer.escaped(text, true);
        return writer.out.toString();
    }

    private static String write(String head, XmlElement root, Map<String, String> scope, int depth) {
        XmlWriter writer = new XmlWriter();
        writer.out.append(head);
        writer.element(root, scope, depth);
        return writer.out.toString();
    }

    private void element(XmlElement element, Map<String, String> outer, int depth) {
        out.append('<').append(element.name());
        Map<String, String> scope = startTag(element, outer);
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
                element(child, scope, indents ? depth + 1 : NOT_INDENTED);
            } else if (node instanceof XmlNode.Comment comment) {
                out.append("<!--").append(comment.value()).append("-->");
            }
        }
        newLine(indents, depth);
        out.append("</").append(element.name()).append('>');
    }

    /** Writes declarations and attributes, and returns the prefixes that are then bound. */
    private Map<String, String> startTag(XmlElement element, Map<String, String> outer) {
        String ownPrefix = element.name().prefix();
        Map<String, String> scope = bind(outer, ownPrefix, element.namespace());
        for (Map.Entry<String, String> declared : element.declarations().entrySet()) {
            // XML 1.1 can unbind a prefix, and 1.0 cannot.
            if (!declared.getKey().equals(ownPrefix)
                    && (declared.getKey().isEmpty() || !declared.getValue().isEmpty())) {
                scope = bind(scope, declared.getKey(), declared.getValue());
            }
        }
        for (XmlAttribute attribute : element.attributes()) {
            XmlName name = attribute.name();
            if (!name.namespace().isEmpty()) {
                String prefix = name.prefix().isEmpty() ? "ns" : name.prefix();
                while (!scope.getOrDefault(prefix, name.namespace()).equals(name.namespace())) {
                    prefix += "_";
                }
                scope = bind(scope, prefix, name.namespace());
                name = new XmlName(name.namespace(), prefix, name.local());
            }
            attribute(name.toString(), attribute.value());
        }
        return scope;
    }

    private Map<String, String> bind(Map<String, String> scope, String prefix, String namespace) {
        if (namespace.equals(scope.get(prefix))) {
            return scope;
        }
        attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, namespace);
        Map<String, String> wider = new HashMap<>(scope);
        wider.put(prefix, namespace);
        return wider;
    }

    private void attribute(String name, String value) {
        out.append(' ').append(name).append("=\"");
        escaped(value, true);
        out.append('"');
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
