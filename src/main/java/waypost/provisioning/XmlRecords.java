package waypost.provisioning;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import waypost.xml.XmlAttribute;
import waypost.xml.XmlElement;
import waypost.xml.XmlName;
import waypost.xml.XmlNode;

/** Takes elements one at a time from a document that is too large to hold. A DOCTYPE is refused. */
final class XmlRecords implements Closeable {
    private static final int DEEPEST = 32;
    /** The parser remembers every name that it has seen. */
    private static final int MOST_NAMES = 2000;

    private final TextReader text;
    private final int skippedLines;
    private final XMLStreamReader parser;
    private final Set<String> names = new HashSet<>();
    private String rootName = "";
    private int depth;

    XmlRecords(TextReader text) throws IOException {
        this.text = text;
        // Editors and mail programs put blank lines before the declaration, where XML forbids them.
        text.skipSpace();
        skippedLines = text.line() - 1;
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            parser = factory.createXMLStreamReader(text);
        } catch (XMLStreamException e) {
            throw broken(e);
        }
    }

    String rootName() {
        return rootName;
    }

    /** The next element of this name, in any namespace. Null at the end. */
    @Nullable
    XmlElement next(String localName) {
        try {
            while (parser.hasNext()) {
                text.endRecord();
                if (advance() == XMLStreamConstants.START_ELEMENT && localName.equals(parser.getLocalName())) {
                    return element();
                }
            }
            return null;
        } catch (XMLStreamException e) {
            throw broken(e);
        }
    }

    private XmlElement element() throws XMLStreamException {
        XmlName name = name(parser.getName());
        int line = line();
        List<XmlAttribute> attributes = new ArrayList<>();
        for (int i = 0; i < parser.getAttributeCount(); i++) {
            attributes.add(new XmlAttribute(name(parser.getAttributeName(i)), parser.getAttributeValue(i)));
        }
        List<XmlNode> nodes = new ArrayList<>();
        for (int event = advance(); event != XMLStreamConstants.END_ELEMENT; event = advance()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                nodes.add(element());
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                nodes.add(new XmlNode.Text(parser.getText()));
            }
        }
        return new XmlElement(name, Map.of(), attributes, nodes, line);
    }

    private int advance() throws XMLStreamException {
        int event = parser.next();
        switch (event) {
            case XMLStreamConstants.START_ELEMENT -> enter();
            case XMLStreamConstants.END_ELEMENT -> depth--;
            case XMLStreamConstants.PROCESSING_INSTRUCTION -> names.add(parser.getPITarget());
            case XMLStreamConstants.DTD ->
                throw new BadInput(line(), "", "A DOCTYPE is not allowed. " + Format.THOSE_READ);
            default -> {}
        }
        if (depth > DEEPEST || names.size() > MOST_NAMES) {
            throw new BadInput(
                    line(),
                    "",
                    "The XML nests deeper than " + DEEPEST + ", or has over " + MOST_NAMES + " different names.");
        }
        return event;
    }

    private void enter() {
        if (depth++ == 0) {
            rootName = parser.getLocalName();
        }
        names.add(name(parser.getName()).toString());
        for (int i = 0; i < parser.getAttributeCount(); i++) {
            names.add(name(parser.getAttributeName(i)).toString());
        }
        for (int i = 0; i < parser.getNamespaceCount(); i++) {
            names.add(parser.getNamespacePrefix(i) + " " + parser.getNamespaceURI(i));
        }
    }

    private int line() {
        return parser.getLocation().getLineNumber() + skippedLines;
    }

    private static XmlName name(QName name) {
        return new XmlName(name.getNamespaceURI(), name.getPrefix(), name.getLocalPart());
    }

    private BadInput broken(XMLStreamException failure) {
        int line = failure.getLocation() == null ? 1 : failure.getLocation().getLineNumber();
        return new BadInput(
                Math.max(line, 1) + skippedLines,
                "",
                "The XML is broken: " + String.valueOf(failure.getMessage()).replaceFirst("(?s)^.*?Message: ", ""));
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
