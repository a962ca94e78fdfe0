package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlWriter;

/** GET, PUT and DELETE on a user's documents and their parts. */
final class XcapService {
    private static final Pattern OTHER_ENCODING =
            Pattern.compile("\\s*+<\\?xml\\s[^>]*?encoding\\s*+=\\s*+[\"'](?!utf-8[\"'])", Pattern.CASE_INSENSITIVE);

    private final Documents documents;
    private final Map<String, Usage> usages = new LinkedHashMap<>();
    private final Capabilities capabilities;
    private final XcapProfile profile;

    XcapService(Documents documents, List<Usage> served, XcapProfile profile) {
        this.profile = profile;
        this.documents = documents;
        served.forEach(usage -> usages.put(usage.auid(), usage));
        this.capabilities = new Capabilities(served);
    }

    /** @param owner the authenticated user, whose tree the URI is in unless it is global */
    XcapReply handle(XcapRequest request, String owner) {
        XcapUri uri = request.uri();
        if (uri.user().isEmpty()) {
            return global(request);
        }
        Usage usage = usages.get(uri.auid());
        if (usage == null) {
            throw new Refusal(404, "unknown-auid", "This server keeps " + String.join(", ", usages.keySet()) + ".");
        }
        NodeSelector selector = selectorOf(uri, usage);
        if (request.reads()) {
            return get(request, usage, selector, find(documents.folderOf(owner), usage, uri));
        }
        if (selector != null && selector.wantsNamespaces()) {
            throw readOnly("Namespace bindings");
        }
        return documents.edit(owner, folder -> {
            Optional<Document> current = find(folder, usage, uri);
            return "PUT".equals(request.method())
                    ? put(request, usage, selector, folder, current)
                    : delete(request, usage, selector, folder, current.orElseThrow(XcapService::notFound));
        });
    }

    private Optional<Document> find(Folder folder, Usage usage, XcapUri uri) {
        return folder.find(usage.storedAs(), uri.document()).or(profile::initialDocument);
    }

    private XcapReply global(XcapRequest request) {
        Usage usage = Capabilities.USAGE;
        if (!request.uri().auid().equals(usage.auid())
                || !"index".equals(request.uri().document())) {
            throw new Refusal(403, "forbidden", "Users reach only their own documents, and xcap-caps/global/index.");
        }
        if (!request.reads()) {
            throw readOnly("The capabilities");
        }
        return get(request, usage, selectorOf(request.uri(), usage), Optional.of(capabilities.document()));
    }

    private static XcapReply get(
            XcapRequest request, Usage usage, @Nullable NodeSelector selector, Optional<Document> found) {
        Document document = found.orElseThrow(XcapService::notFound);
        String body = selector == null
                ? document.body()
                : new NodeAccess(document.parse(), selector).get().orElseThrow(XcapService::notFound);
        request.checkConditions(found);
        return request.isKnownToClient(found)
                ? XcapReply.empty(304, document.etag())
                : new XcapReply(200, document.etag(), mediaType(usage, selector), body);
    }

    private XcapReply put(
            XcapRequest request,
            Usage usage,
            @Nullable NodeSelector selector,
            Folder folder,
            Optional<Document> current) {
        String expected = mediaType(usage, selector);
        if (!profile.mediaType(request.mediaType()).equals(expected)) {
            throw new Refusal(415, "wrong-type", "This URI takes Content-Type: " + expected + ".");
        }
        request.checkConditions(current);
        String body = profile.body(request.uri(), request.text());
        if (selector == null) {
            if (OTHER_ENCODING.matcher(request.text()).lookingAt()) {
                throw new Conflict("not-utf-8", "the document declares another encoding than UTF-8");
            }
            return XcapReply.empty(current.isEmpty() ? 201 : 200, store(request, usage, folder, body));
        }
        Document document = current.orElseThrow(() -> new Conflict("no-parent", "the document does not exist"));
        NodeAccess node = new NodeAccess(document.parse(), selector);
        return XcapReply.empty(node.get().isEmpty() ? 201 : 200, store(request, usage, folder, text(node.put(body))));
    }

    private static XcapReply delete(
            XcapRequest request, Usage usage, @Nullable NodeSelector selector, Folder folder, Document document) {
        request.checkConditions(Optional.of(document));
        if (selector == null) {
            folder.remove(document);
            return XcapReply.empty(200, "");
        }
        NodeAccess node = new NodeAccess(document.parse(), selector);
        if (node.get().isEmpty()) {
            throw notFound();
        }
        return XcapReply.empty(200, store(request, usage, folder, text(node.delete())));
    }

    /** Checks the very text that will be read back, and returns its ETag. */
    private static String store(XcapRequest request, Usage usage, Folder folder, String text) {
        try {
            usage.check().accept(Documents.INCOMING.parse(text));
        } catch (XmlException e) {
            throw Conflict.of(e, "not-well-formed");
        }
        return folder.put(usage.storedAs(), request.uri().document(), text).etag();
    }

    private static String text(XmlElement root) {
        return new String(XmlWriter.document(root), UTF_8);
    }

    private static @Nullable NodeSelector selectorOf(XcapUri uri, Usage usage) {
        return uri.selector().isEmpty() ? null : NodeSelector.parse(uri.selector(), uri.query(), usage.namespace());
    }

    private static String mediaType(Usage usage, @Nullable NodeSelector selector) {
        return selector == null ? usage.mediaType() : NodeAccess.mediaType(selector);
    }

    private static Refusal notFound() {
        return new Refusal(404, "not-found", "There is no such document, or the selector matches no one node in it.");
    }

    private static Refusal readOnly(String what) {
        return new Refusal(405, "read-only", what + " can only be read.");
    }
}
