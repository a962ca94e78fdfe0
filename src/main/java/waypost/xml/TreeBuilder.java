package waypost.xml;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.xml.sax.Attributes;
import org.xml.sax.Locator;
import org.xml.sax.ext.DefaultHandler2;

/** Turns the parser's events into elements. */
final class TreeBuilder extends DefaultHandler2 {
    private record Open(XmlElement start, List<XmlNode> nodes) {}

    private final int maxDepth;
    private final int skippedLines;
    private final Deque<Open> open = new ArrayDeque<>();
    private final StringBuilder text = new StringBuilder();
    private Map<String, String> declarations = new TreeMap<>();
    private @Nullable Locator locator;
    private @Nullable XmlElement root;

    TreeBuilder(int maxDepth, int skippedLines) {
        this.maxDepth = maxDepth;
        this.skippedLines = skippedLines;
    }

    XmlElement root() {
        return Objects.requireNonNull(root);
    }

    int line() {
        return (locator == null ? 1 : Math.max(locator.getLineNumber(), 1)) + skippedLines;
    }

    @Override
    public void setDocumentLocator(Locator given) {
        locator = given;
    }

    @Override
    public void startPrefixMapping(String prefix, String namespace) {
        declarations.put(prefix, namespace);
    }

    @Override
    public void startElement(String namespace, String local, String qualified, Attributes given) {
        if (open.size() >= maxDepth) {
            throw new XmlException(
                    XmlException.Kind.TOO_LARGE, line(), "elements nest deeper than the limit of " + maxDepth);
        }
        endText();
        List<XmlAttribute> attributes = new ArrayList<>(given.getLength());
        for (int i = 0; i < given.getLength(); i++) {
            attributes.add(new XmlAttribute(XmlName.of(given.getURI(i), given.getQName(i)), given.getValue(i)));
        }
        Map<String, String> declared = Map.of();
        if (!declarations.isEmpty()) {
            declared = Collections.unmodifiableMap(declarations);
            declarations = new TreeMap<>();
        }
        XmlName name = XmlName.of(namespace, qualified);
        open.push(new Open(
                new XmlElement(name, declared, List.copyOf(attributes), List.of(), line()), new ArrayList<>()));
    }

    @Override
    public void endElement(String namespace, String local, String qualified) {
        endText();
        Open closed = open.pop();
        XmlElement element = closed.start().withNodes(closed.nodes());
        if (open.isEmpty()) {
            root = element;
        } else {
            open.element().nodes().add(element);
        }
    }

    @Override
    public void characters(char[] characters, int start, int length) {
        text.append(characters, start, length);
    }

    @Override
    public void comment(char[] characters, int start, int length) {
        if (!open.isEmpty()) {
            endText();
            open.element().nodes().add(new XmlNode.Comment(new String(characters, start, length)));
        }
    }

    private void endText() {
        if (!text.isEmpty()) {
            open.element().nodes().add(new XmlNode.Text(text.toString()));
            text.setLength(0);
        }
    }
}
