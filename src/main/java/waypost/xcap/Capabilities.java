package waypost.xcap;

import java.util.List;
import java.util.stream.Stream;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The document that tells clients what this server keeps (RFC 4825 12). */
record Capabilities(List<Usage> served) {
    static final Usage USAGE = new Usage(
            "xcap-caps", "application/xcap-caps+xml", "urn:ietf:params:xml:ns:xcap-caps", List.of(), root -> {});

    Document document() {
        XmlElement root = XmlElement.of(USAGE.namespace(), "xcap-caps");
        XmlElement auids = root.newChild("auids").add("auid", USAGE.auid());
        XmlElement namespaces = root.newChild("namespaces").add("namespace", USAGE.namespace());
        for (Usage usage : served) {
            auids = auids.add("auid", usage.auid());
        }
        for (String namespace : served.stream()
                .flatMap(usage -> Stream.concat(Stream.of(usage.namespace()), usage.otherNamespaces().stream()))
                .distinct()
                .toList()) {
            namespaces = namespaces.add("namespace", namespace);
        }
        String body = XmlWriter.indented(
                root.add(auids).add(root.newChild("extensions")).add(namespaces));
        return new Document(USAGE.auid(), "index", Integer.toHexString(body.hashCode()), body);
    }
}
