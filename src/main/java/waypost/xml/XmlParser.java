package waypost.xml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UnsupportedEncodingException;
import java.util.Locale;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import waypost.xml.XmlException.Kind;

/**
 * Reads a document within limits of size and depth. A DOCTYPE is refused, so no entity is ever expanded or fetched.
 * Every fault is an {@link XmlException}. Any thread may use it.
 *
 * @param maxAttributes of one element, with its namespace declarations, whose cost grows with their square
 */
public record XmlParser(int maxBytes, int maxDepth, int maxAttributes) {
    /** One megabyte, 32 levels. */
    public static final XmlParser STANDARD = new XmlParser(1 << 20, 32);

    private static final String LEXICAL_HANDLER = "http://xml.org/sax/properties/lexical-handler";
    private static final String ATTRIBUTE_LIMIT = "jdk.xml.elementAttributeLimit";
    private static final String TOO_MANY_ATTRIBUTES = "JAXP00010002";
    private static final int USUAL_ATTRIBUTES = 128;
    private static final int LARGEST_FOR_REUSE = 8 << 10;
    private static final ThreadLocal<XMLReader> READER = ThreadLocal.withInitial(XmlParser::newReader);

    public XmlParser(int maxBytes, int maxDepth) {
        this(maxBytes, maxDepth, USUAL_ATTRIBUTES);
    }

    /** For a document that was accepted once, under whatever limits held then. */
    public static XmlParser forStored(int maxDepth) {
        return new XmlParser(Integer.MAX_VALUE, maxDepth, Integer.MAX_VALUE);
    }

    /** Reads bytes in the encoding that their byte-order mark or declaration names, or else UTF-8. */
    public XmlElement parse(byte[] document) {
        checkSize(document.length);
        // Editors and mail programs put blank lines before the declaration, where XML forbids them.
        int start = 0;
        int lines = 0;
        while (start + 1 < document.length && isSpace(document[start]) && document[start + 1] != 0) {
            lines += document[start++] == '\n' ? 1 : 0;
        }
        return read(
                new InputSource(new ByteArrayInputStream(document, start, document.length - start)),
                lines,
                document.length);
    }

    /** Reads text that is already decoded, so the encoding that it declares is ignored. */
    public XmlElement parse(String document) {
        checkSize(document.length());
        int start = document.startsWith("\uFEFF") ? 1 : 0;
        int lines = 0;
        while (start < document.length() && isSpace(document.charAt(start))) {
            lines += document.charAt(start++) == '\n' ? 1 : 0;
        }
        return read(new InputSource(new StringReader(document.substring(start))), lines, document.length());
    }

    private static boolean isSpace(int c) {
        return c == ' ' || c == '\t' || c == '\r' || c == '\n';
    }

    private void checkSize(int size) {
        if (size > maxBytes) {
            throw new XmlException(
                    Kind.TOO_LARGE, 0, "the document is larger than the limit of " + maxBytes + " bytes");
        }
    }

    private XmlElement read(InputSource source, int skippedLines, int size) {
        TreeBuilder builder = new TreeBuilder(maxDepth, skippedLines);
        // A reader holds on to its last document, and a node has hundreds of HTTP threads.
        XMLReader reader = size > LARGEST_FOR_REUSE ? newReader() : READER.get();
        try {
            reader.setContentHandler(builder);
            reader.setErrorHandler(builder);
            reader.setProperty(LEXICAL_HANDLER, builder);
            reader.setProperty(ATTRIBUTE_LIMIT, Integer.toString(maxAttributes));
            reader.parse(source);
            return builder.root();
        } catch (SAXParseException e) {
            String problem = String.valueOf(e.getMessage());
            if (problem.startsWith(TOO_MANY_ATTRIBUTES)) {
                throw new XmlException(
                        Kind.TOO_LARGE,
                        builder.line(),
                        "an element has more than " + maxAttributes + " attributes and namespaces");
            }
            throw new XmlException(
                    Kind.NOT_WELL_FORMED,
                    Math.max(e.getLineNumber(), 1) + skippedLines,
                    problem.contains("disallow-doctype-decl") ? "a DOCTYPE is not allowed" : problem);
        } catch (UnsupportedEncodingException e) {
            throw new XmlException(Kind.NOT_WELL_FORMED, 1 + skippedLines, "unknown encoding " + e.getMessage());
        } catch (SAXException | IOException e) {
            throw new XmlException(Kind.NOT_WELL_FORMED, builder.line(), "unreadable XML: " + e.getMessage());
        }
    }

    private static XMLReader newReader() {
        try {
            SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
            factory.setNamespaceAware(true);
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            XMLReader reader = factory.newSAXParser().getXMLReader();
            // A reused reader would otherwise remember every name that it has ever seen.
            reader.setFeature("jdk.xml.resetSymbolTable", true);
            reader.setProperty("http://apache.org/xml/properties/locale", Locale.ROOT);
            return reader;
        } catch (ParserConfigurationException | SAXException e) {
            throw new IllegalStateException("This Java runtime's XML parser cannot be made safe", e);
        }
    }
}
