package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import waypost.sip.Tokens;

/** One user's documents, while they are being edited. Nothing is stored until the edit has succeeded. */
public final class Folder {
    static final int MOST_DOCUMENTS = 16;

    private static final int ETAG_BYTES = 8;

    private final List<Document> documents;
    private final int maxBytes;

    Folder(List<Document> stored, int maxBytes) {
        this.documents = new ArrayList<>(stored);
        this.maxBytes = maxBytes;
    }

    public List<Document> documents(String auid) {
        return documents.stream()
                .filter(document -> document.auid().equals(auid))
                .toList();
    }

    public Document put(String auid, String name, String body) {
        if (body.getBytes(UTF_8).length > maxBytes) {
            throw Conflict.constraint("the document would be larger than the limit of " + maxBytes + " bytes");
        }
        find(auid, name).ifPresent(documents::remove);
        if (documents.size() >= MOST_DOCUMENTS) {
            throw Conflict.constraint("a user may have " + MOST_DOCUMENTS + " documents at most");
        }
        Document document = new Document(auid, name, Tokens.hex(ETAG_BYTES), body);
        documents.add(document);
        return document;
    }

    Optional<Document> find(String auid, String name) {
        return documents(auid).stream()
                .filter(document -> document.name().equals(name))
                .findFirst();
    }

    public void remove(Document document) {
        documents.remove(document);
    }

    List<Document> all() {
        return List.copyOf(documents);
    }
}
