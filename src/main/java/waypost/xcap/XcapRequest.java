package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.Optional;
import waypost.net.Refusal;
import waypost.sip.SipText;

/**
 * An HTTP request, as far as XCAP needs it.
 *
 * @param mediaType in lower case and without parameters, or empty
 * @param ifMatch empty when absent, like {@code ifNoneMatch}
 */
record XcapRequest(String method, XcapUri uri, String mediaType, String ifMatch, String ifNoneMatch, ByteBuffer body) {

    boolean reads() {
        return "GET".equals(method) || "HEAD".equals(method);
    }

    /** The body as text. XCAP allows UTF-8 alone (RFC 4825 8.2.2). */
    String text() {
        try {
            String text = UTF_8.newDecoder().decode(body.duplicate()).toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (java.nio.charset.CharacterCodingException e) {
            throw new Conflict("not-utf-8", "the body is not UTF-8");
        }
    }

    /** Every part of a document has the document's ETag (RFC 4825 8.5). */
    void checkConditions(Optional<Document> current) {
        if (!ifMatch.isEmpty() && !lists(ifMatch, current)) {
            throw new Refusal(412, "changed", "The document is not the one that If-Match names: read it again.");
        }
        if (!reads() && isKnownToClient(current)) {
            throw new Refusal(412, "exists", "The document exists, which If-None-Match forbids.");
        }
    }

    boolean isKnownToClient(Optional<Document> current) {
        return !ifNoneMatch.isEmpty() && lists(ifNoneMatch.replace("W/", ""), current);
    }

    private static boolean lists(String header, Optional<Document> current) {
        return current.isPresent()
                && SipText.split(header, ',').stream()
                        .anyMatch(tag -> "*".equals(tag)
                                || SipText.unquote(tag).equals(current.get().etag()));
    }
}
