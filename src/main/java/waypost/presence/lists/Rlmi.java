package waypost.presence.lists;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.sip.Tokens;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** Builds the body of a list's NOTIFY: an RLMI document, and a part for each member that has one (RFC 4662 5). */
final class Rlmi {
    private static final String NAMESPACE = "urn:ietf:params:xml:ns:rlmi";
    private static final String MEDIA_TYPE = "application/rlmi+xml";
    private static final int RESOURCE_OVERHEAD = 100;

    // Drawn for each body, so that no user can put it into a note.
    private final String boundary = Tokens.hex(12);
    private final String domain;
    private final Dialect dialect;
    private final List<XmlElement> resources = new ArrayList<>();
    private final ByteArrayOutputStream parts = new ByteArrayOutputStream();
    private int listed;

    Rlmi(String domain, Dialect dialect) {
        this.domain = domain;
        this.dialect = dialect;
    }

    /** @param state null to list the member and say nothing of it */
    void add(Entry entry, @Nullable MemberState state) {
        XmlElement resource = XmlElement.of(NAMESPACE, "resource").with("uri", entry.uri());
        if (state != null) {
            resource = entry.name().isEmpty() ? resource : resource.add("name", entry.name());
            resource = resource.add(instance(entry, state));
            listed += entry.name().getBytes(UTF_8).length + RESOURCE_OVERHEAD;
        }
        resources.add(resource);
    }

    /** About how many bytes the members' states take so far. */
    int size() {
        return parts.size() + listed;
    }

    Content build(String listUri, long version, boolean full) {
        XmlElement list = XmlElement.of(NAMESPACE, "list")
                .with("uri", listUri)
                .with("version", Long.toString(version))
                .with("fullState", Boolean.toString(full))
                .addAll(resources);
        String start = contentId("list");
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        writePart(body, start, MEDIA_TYPE, XmlWriter.document(list));
        body.writeBytes(parts.toByteArray());
        body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return new Content(
                "multipart/related;type=\"" + MEDIA_TYPE + "\";start=\"<" + start + ">\";boundary=" + boundary,
                body.toByteArray());
    }

    private XmlElement instance(Entry entry, MemberState state) {
        Content document = state.document();
        String cid = document == null ? null : contentId(Integer.toString(resources.size()));
        if (document != null) {
            writePart(parts, Objects.requireNonNull(cid), document.type(), document.bytes());
        }
        return XmlElement.of(NAMESPACE, "instance")
                .with("id", Integer.toHexString(entry.uri().hashCode()))
                .with("state", state.state())
                .with("reason", state.reason().isEmpty() ? null : state.reason())
                .with("cid", cid);
    }

    private String contentId(String part) {
        return part + "." + boundary.substring(0, 8) + "@" + domain;
    }

    private void writePart(ByteArrayOutputStream out, String cid, String type, byte[] content) {
        out.writeBytes(("--" + boundary + "\r\nContent-Transfer-Encoding: binary\r\n" + dialect.contentIdLine(cid)
                        + "\r\nContent-Type: " + type + ";charset=\"UTF-8\"\r\n\r\n")
                .getBytes(UTF_8));
        out.writeBytes(content);
        out.writeBytes("\r\n".getBytes(UTF_8));
    }
}
