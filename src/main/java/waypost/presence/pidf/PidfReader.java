package waypost.presence.pidf;

import static waypost.presence.pidf.Pidf.DATA_MODEL;
import static waypost.presence.pidf.Pidf.NAMESPACE;

import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlName;
import waypost.xml.XmlNode;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

/**
 * Reads what a phone publishes, and repairs what would make a merged document invalid: the order of elements, and values
 * that the schema forbids. Extensions stay as they are.
 */
public final class PidfReader {
    private static final int MAX_DEPTH = 24;
    private static final int MOST_REPAIRED = 64 * 1024;
    private static final Pattern PRIORITY = Pattern.compile("0(\\.\\d{0,3})?|1(\\.0{0,3})?");
    private static final Pattern LANGUAGE = Pattern.compile("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8}){0,8}");
    private static final Pattern WITH_SECONDS =
            Pattern.compile("\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?(Z|[+-](0\\d|1[0-3]):\\d\\d)?");
    private static final XmlName LANG = new XmlName(XmlName.XML_NAMESPACE, "xml", "lang");

    private PidfReader() {}

    /** Throws {@link XmlException} if the document is too large, or no presence document. */
    public static XmlElement read(byte[] document, int maxBytes) {
        XmlElement presence = repaired(new XmlParser(maxBytes, MAX_DEPTH).parse(document));
        XmlWriter.requireAtMost(MOST_REPAIRED, presence);
        return presence;
    }

    private static XmlElement repaired(XmlElement given) {
        if (!given.is(NAMESPACE, "presence")) {
            throw new XmlException(given, "expected <presence> in the namespace " + NAMESPACE);
        }
        XmlElement root = withUsualPrefixes(given);
        List<XmlElement> parts = new ArrayList<>();
        root.children(NAMESPACE, "tuple").forEach(tuple -> parts.add(tuple(tuple)));
        parts.addAll(notes(root));
        for (XmlElement other : extensions(root)) {
            if (other.is(DATA_MODEL, "person") || other.is(DATA_MODEL, "device")) {
                component(other).ifPresent(parts::add);
            } else {
                parts.add(other);
            }
        }
        return Pidf.presence(parts);
    }

    private static XmlElement tuple(XmlElement tuple) {
        XmlElement status = Objects.requireNonNullElse(tuple.child(NAMESPACE, "status"), tuple.newChild("status"));
        List<XmlElement> parts = new ArrayList<>(List.of(status(status)));
        parts.addAll(extensions(tuple));
        XmlElement contact = tuple.child(NAMESPACE, "contact");
        if (contact != null) {
            String priority = contact.attribute("priority");
            parts.add(plain(contact).with("priority", matching(PRIORITY, priority)));
        }
        return completed(tuple, parts);
    }

    /** A basic status that is neither open nor closed, such as "unknown", says what an absent one says. */
    private static XmlElement status(XmlElement status) {
        XmlElement basic = status.child(NAMESPACE, "basic");
        String value = basic == null ? "" : basic.text().toLowerCase(Locale.ROOT);
        XmlElement repaired = emptied(status);
        return ("open".equals(value) || "closed".equals(value) ? repaired.add("basic", value) : repaired)
                .addAll(extensions(status));
    }

    /** A person, or a device, which is meaningless without its ID. */
    private static Optional<XmlElement> component(XmlElement component) {
        List<XmlElement> parts = new ArrayList<>(extensions(component));
        if ("device".equals(component.localName())) {
            XmlElement deviceId = component.child(DATA_MODEL, "deviceID");
            if (deviceId == null) {
                return Optional.empty();
            }
            parts.add(plain(deviceId));
        }
        return Optional.of(completed(component, parts));
    }

    private static XmlElement completed(XmlElement component, List<XmlElement> parts) {
        String id = Objects.requireNonNullElse(component.attribute("id"), component.localName());
        XmlElement result = emptied(component).with("id", id).addAll(parts).addAll(notes(component));
        XmlElement timestamp = component.child(component.namespace(), "timestamp");
        return timestamp != null && isDateTime(timestamp.text()) ? result.add(plain(timestamp)) : result;
    }

    private static List<XmlElement> notes(XmlElement parent) {
        return parent.children(parent.namespace(), "note").stream()
                .map(note -> plain(note).with(LANG, matching(LANGUAGE, note.attribute(LANG.namespace(), LANG.local()))))
                .toList();
    }

    private static List<XmlElement> extensions(XmlElement parent) {
        return parent.children().stream()
                .filter(child ->
                        !child.namespace().isEmpty() && !child.namespace().equals(parent.namespace()))
                .toList();
    }

    private static XmlElement emptied(XmlElement element) {
        return element.withAttributes(List.of()).withNodes(List.of());
    }

    private static XmlElement plain(XmlElement element) {
        return emptied(element).withText(element.text());
    }

    private static @Nullable String matching(Pattern allowed, @Nullable String value) {
        return value != null && allowed.matcher(value).matches() ? value : null;
    }

    private static boolean isDateTime(String text) {
        try {
            return WITH_SECONDS.matcher(text).matches() && DateTimeFormatter.ISO_DATE_TIME.parse(text) != null;
        } catch (DateTimeParseException e) {
            return false;
        }
    }

    /** Also drops comments, which a filter could not judge, and the white space between standard elements. */
    private static XmlElement withUsualPrefixes(XmlElement element) {
        String prefix = Pidf.PREFIXES.get(element.namespace());
        List<XmlNode> nodes = new ArrayList<>();
        boolean keepsText = prefix == null || !element.text().isEmpty();
        for (XmlNode node : element.nodes()) {
            if (node instanceof XmlElement child) {
                nodes.add(withUsualPrefixes(child));
            } else if (node instanceof XmlNode.Text && keepsText) {
                nodes.add(node);
            }
        }
        if (prefix == null) {
            return element.withNodes(nodes);
        }
        XmlName name = new XmlName(element.namespace(), prefix, element.localName());
        return new XmlElement(name, Map.of(), element.attributes(), List.copyOf(nodes), element.line());
    }
}
