package waypost.presence.pidf;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The names of presence documents, and how they are written. */
public final class Pidf {
    public static final String MEDIA_TYPE = "application/pidf+xml";

    static final String NAMESPACE = "urn:ietf:params:xml:ns:pidf";
    static final String DATA_MODEL = NAMESPACE + ":data-model";
    static final String RPID = NAMESPACE + ":rpid";

    /** Some phones match documents by pattern, and know only these prefixes. */
    static final Map<String, String> PREFIXES = Map.of(NAMESPACE, "", DATA_MODEL, "dm", RPID, "rpid");

    /** What watchers see of a user who publishes nothing, and therefore all that a politely blocked one ever sees. */
    public static final XmlElement OFFLINE = offline();

    private Pidf() {}

    /** The document as a NOTIFY carries it, under the name by which its watcher knows the user. */
    public static byte[] write(XmlElement presence, String entity) {
        return XmlWriter.document(presence.with("entity", entity));
    }

    static XmlElement presence(List<XmlElement> parts) {
        XmlElement root = XmlElement.of(NAMESPACE, "presence").withNodes(parts);
        for (String namespace : List.of(DATA_MODEL, RPID)) {
            if (uses(root, namespace)) {
                root = root.declare(Objects.requireNonNull(PREFIXES.get(namespace)), namespace);
            }
        }
        return root;
    }

    private static boolean uses(XmlElement element, String namespace) {
        return element.namespace().equals(namespace)
                || element.children().stream().anyMatch(child -> uses(child, namespace));
    }

    private static XmlElement offline() {
        XmlElement status = XmlElement.of(NAMESPACE, "status").add("basic", "closed");
        return presence(
                List.of(XmlElement.of(NAMESPACE, "tuple").with("id", "offline").add(status)));
    }
}
