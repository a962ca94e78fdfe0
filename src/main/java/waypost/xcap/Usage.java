package waypost.xcap;

import java.util.List;
import java.util.function.Consumer;
import waypost.xml.XmlElement;

/**
 * One kind of document (RFC 4825 5).
 *
 * @param namespace of the names in a node selector that have no prefix
 * @param otherNamespaces that its documents use and this server understands
 * @param check throws {@link XmlException} or {@link Conflict} for a document that may not be stored
 */
public record Usage(
        String auid, String mediaType, String namespace, List<String> otherNamespaces, Consumer<XmlElement> check) {
    /** What OMA XDM puts before the name of an IETF usage. Both names lead to the same documents. */
    public static final String OMA_PREFIX = "org.openmobilealliance.";

    String storedAs() {
        return auid.startsWith(OMA_PREFIX) ? auid.substring(OMA_PREFIX.length()) : auid;
    }
}
