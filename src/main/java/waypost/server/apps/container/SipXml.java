package waypost.server.apps.container;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.mobicents.servlet.sip.catalina.rules.MatchingRuleParser;
import org.mobicents.servlet.sip.startup.loading.SipServletMapping;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;
import waypost.server.apps.DeploymentException;

/** Reads {@code sip.xml}, of JSR 289 or JSR 116. Namespaces are ignored, since real ones mix three or have none. */
final class SipXml {
    private static final String PATH = "WEB-INF/sip.xml";

    private SipXml() {}

    static void read(Path folder, Descriptor into) {
        // Tomcat would only log a fault in this one.
        parse(folder, "WEB-INF/web.xml");
        parse(folder, PATH).ifPresent(root -> read(root, into));
    }

    private static void read(Element root, Descriptor into) {
        if (!all(root, "security-constraint").isEmpty()) {
            throw new DeploymentException(PATH + " has a security-constraint, which this container cannot enforce."
                    + " The S-CSCF has authenticated the user: read P-Asserted-Identity.");
        }
        into.name = text(root, "app-name").orElse(into.name);
        into.mainServlet = text(root, "main-servlet").orElse(into.mainServlet);
        into.sessionMinutes = number(root, "session-timeout").orElse(into.sessionMinutes);
        into.proxySeconds = number(root, "proxy-timeout")
                .or(() -> number(root, "sequential-search-timeout"))
                .orElse(into.proxySeconds);
        into.contextParameters.putAll(parameters(root, "context-param"));
        all(root, "listener").forEach(listener -> into.listeners.add(required(listener, "listener-class")));
        for (Element servlet : all(root, "servlet")) {
            String name = required(servlet, "servlet-name");
            into.servlets.put(
                    name,
                    new Descriptor.Servlet(
                            name,
                            required(servlet, "servlet-class"),
                            parameters(servlet, "init-param"),
                            number(servlet, "load-on-startup").orElse(-1)));
        }
        all(root, "servlet-mapping").forEach(mapping -> into.mappings.add(mapping(mapping)));
    }

    private static SipServletMapping mapping(Element element) {
        SipServletMapping mapping = new SipServletMapping();
        mapping.setServletName(required(element, "servlet-name"));
        String what = "The pattern of the servlet-mapping for " + mapping.getServletName();
        Element condition = all(element, "pattern").stream()
                .flatMap(pattern -> all(pattern, "*").stream())
                .findFirst()
                .orElseThrow(() -> new DeploymentException(what + " is missing."));
        try {
            mapping.setMatchingRule(MatchingRuleParser.buildRule(condition));
        } catch (RuntimeException e) {
            throw new DeploymentException(what + " is not valid", e);
        }
        return mapping;
    }

    private static Map<String, String> parameters(Element parent, String name) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (Element each : all(parent, name)) {
            parameters.put(
                    required(each, "param-name"), text(each, "param-value").orElse(""));
        }
        return parameters;
    }

    private static Optional<Integer> number(Element parent, String name) {
        return text(parent, name).map(text -> {
            if (!text.matches("-?\\d{1,9}")) {
                throw new DeploymentException(PATH + ": " + name + " must be a whole number, not \"" + text + "\".");
            }
            return Integer.valueOf(text);
        });
    }

    private static String required(Element parent, String name) {
        return text(parent, name)
                .orElseThrow(
                        () -> new DeploymentException(PATH + ": a " + parent.getLocalName() + " has no " + name + "."));
    }

    private static Optional<String> text(Element parent, String name) {
        return all(parent, name).stream()
                .map(element -> element.getTextContent().strip())
                .filter(text -> !text.isEmpty())
                .findFirst();
    }

    private static List<Element> all(Element parent, String name) {
        NodeList found = parent.getElementsByTagNameNS("*", name);
        List<Element> elements = new ArrayList<>();
        for (int i = 0; i < found.getLength(); i++) {
            elements.add((Element) found.item(i));
        }
        return elements;
    }

    private static Optional<Element> parse(Path folder, String path) {
        if (Files.notExists(folder.resolve(path))) {
            return Optional.empty();
        }
        try {
            DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultNSInstance();
            parsers.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            DocumentBuilder parser = parsers.newDocumentBuilder();
            // Older descriptors name a DTD on the web. Nothing is fetched.
            parser.setEntityResolver((publicId, systemId) -> new InputSource(new StringReader("")));
            parser.setErrorHandler(new DefaultHandler());
            return Optional.of(parser.parse(folder.resolve(path).toFile()).getDocumentElement());
        } catch (SAXParseException e) {
            throw new DeploymentException(path + ", line " + e.getLineNumber() + ": " + e.getMessage());
        } catch (IOException | SAXException | ParserConfigurationException e) {
            throw new DeploymentException(path + " cannot be read", e);
        }
    }
}
