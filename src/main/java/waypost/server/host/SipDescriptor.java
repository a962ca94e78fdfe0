package waypost.server.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;
import waypost.config.SettingsException;

/**
 * The parts of a WAR's {@code sip.xml} that this host supports.
 *
 * @param servletClasses by servlet name
 */
record SipDescriptor(
        String applicationName, String mainServlet, Map<String, String> servletClasses, int sessionMinutes) {

    static SipDescriptor read(Path war) {
        try (ZipFile archive = new ZipFile(war.toFile())) {
            ZipEntry entry = Objects.requireNonNull(archive.getEntry("WEB-INF/sip.xml"), "WEB-INF/sip.xml");
            DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
            parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return of(parsers.newDocumentBuilder().parse(archive.getInputStream(entry)));
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new SettingsException("Cannot read sip.xml in " + war + ": " + e, e);
        }
    }

    private static SipDescriptor of(Document document) {
        Element root = document.getDocumentElement();
        Map<String, String> classes = new LinkedHashMap<>();
        NodeList servlets = root.getElementsByTagNameNS("*", "servlet");
        for (int i = 0; i < servlets.getLength(); i++) {
            Element servlet = (Element) servlets.item(i);
            classes.put(text(servlet, "servlet-name"), text(servlet, "servlet-class"));
        }
        return new SipDescriptor(
                text(root, "app-name"),
                text(root, "main-servlet"),
                classes,
                Integer.parseInt(text(root, "session-timeout")));
    }

    private static String text(Element parent, String name) {
        return Objects.requireNonNull(parent.getElementsByTagNameNS("*", name).item(0), name)
                .getTextContent()
                .strip();
    }
}
