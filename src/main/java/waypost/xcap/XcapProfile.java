package waypost.xcap;

import java.util.Optional;

/** Where one application's clients depart from plain RFC 4825, as handsets do on Ut (TS 24.623). */
public interface XcapProfile {
    XcapProfile PLAIN = new XcapProfile() {};

    /** What a path below the web application names, given with its escapes and any query. */
    default XcapUri uriOf(String reference) {
        return XcapUri.parse(
                reference.startsWith(XcapServlet.ROOT) ? reference.substring(XcapServlet.ROOT.length()) : "");
    }

    /** The media type that a request's own stands for. */
    default String mediaType(String given) {
        return given;
    }

    /** The body of a PUT, as its sender meant it. */
    default String body(XcapUri uri, String given) {
        return given;
    }

    /** The document of a user who has stored none. */
    default Optional<Document> initialDocument() {
        return Optional.empty();
    }
}
