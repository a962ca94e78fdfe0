package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import waypost.net.Refusal;
import waypost.xml.XmlElement;

/**
 * What a URI below the XCAP root names (RFC 4825 6).
 *
 * @param user empty in the global tree
 * @param selector empty for the whole document
 * @param query the namespace bindings of the selector
 */
public record XcapUri(String auid, String user, String document, String selector, String query) {
    private static final int LONGEST_NAME = 100;

    /**
     * Reads a path such as {@code pres-rules/users/sip:a@b/index/~~/ruleset}, with its escapes and any query.
     *
     * @throws Refusal with 400 for a broken escape, and 404 for a path that can name no document
     */
    public static XcapUri parse(String reference) {
        int question = reference.indexOf('?');
        List<String> segments = Stream.of((question < 0 ? reference : reference.substring(0, question)).split("/", -1))
                .map(XcapUri::decode)
                .toList();
        int separator = segments.indexOf("~~");
        List<String> path = separator < 0 ? segments : segments.subList(0, separator);
        String selector = separator < 0 ? "" : String.join("/", segments.subList(separator + 1, segments.size()));
        boolean isGlobal = path.size() == 3 && "global".equals(path.get(1));
        boolean isUsers =
                path.size() == 4 && "users".equals(path.get(1)) && !path.get(2).isEmpty();
        String name = path.isEmpty() ? "" : path.get(path.size() - 1);
        if (!(isGlobal || isUsers) || !isDocumentName(name) || (separator >= 0 && selector.isEmpty())) {
            throw new Refusal(
                    404, "not-found", "Expected a path such as pres-rules/users/sip:alice@example.com/index.");
        }
        String query = question < 0 ? "" : decode(reference.substring(question + 1));
        return new XcapUri(path.get(0), isUsers ? path.get(2) : "", name, selector, query);
    }

    /** The element that the selector names in a document of this usage. */
    public Optional<XmlElement> elementIn(XmlElement root, String defaultNamespace) {
        NodeSelector parsed = NodeSelector.parse(selector, query, defaultNamespace);
        return new Selection(root, parsed.steps()).element();
    }

    private static boolean isDocumentName(String name) {
        return !name.isEmpty() && name.length() <= LONGEST_NAME && name.chars().noneMatch(Character::isISOControl);
    }

    private static String decode(String text) {
        try {
            // In a path a plus sign is itself, as in tel:+1555.
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "bad-uri", "The URI has a % that starts no escape.");
        }
    }
}
