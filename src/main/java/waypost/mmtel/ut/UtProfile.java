package waypost.mmtel.ut;

import static waypost.mmtel.simservs.Namespaces.OMA_POLICY;
import static waypost.mmtel.simservs.Namespaces.POLICY;
import static waypost.mmtel.simservs.Namespaces.SIMSERVS;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import waypost.mmtel.simservs.SimservsReader;
import waypost.mmtel.simservs.SimservsStore;
import waypost.net.Refusal;
import waypost.xcap.Document;
import waypost.xcap.XcapProfile;
import waypost.xcap.XcapUri;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlName;
import waypost.xml.XmlNode;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

/**
 * XCAP as handsets speak it: under any root, and with prefixes left out, left unbound or put on the wrong names. No name
 * is in two of the document's namespaces, so each is given the one that it belongs to.
 */
public final class UtProfile implements XcapProfile {
    private static final Set<String> POLICY_NAMES = Set.of(
            "ruleset",
            "rule",
            "conditions",
            "actions",
            "transformations",
            "identity",
            "one",
            "many",
            "except",
            "validity",
            "from",
            "until",
            "sphere");
    private static final Set<String> OMA_NAMES = Set.of("other-identity", "anonymous-request", "external-list");
    private static final Set<String> OUR_NAMESPACES = Set.of("", SIMSERVS, POLICY, OMA_POLICY);
    private static final Set<String> DOCUMENT_NAMES = Set.of(SimservsStore.NAME, "simservs", "index");
    private static final Map<String, String> USUAL_PREFIXES = Map.of("ss", SIMSERVS, "cp", POLICY, "ocp", OMA_POLICY);
    private static final String BINDINGS = USUAL_PREFIXES.entrySet().stream()
            .map(bound -> "xmlns(" + bound.getKey() + "=" + bound.getValue() + ")")
            .collect(Collectors.joining());

    /** A quoted value, which is passed over, or the name at the start of a step. */
    private static final Pattern STEP =
            Pattern.compile("\"[^\"]*+\"|'[^']*+'|(?<=/)(?:[\\w.-]++:)?([\\w-]++)(?=[/\\[]|$)");

    private static final Pattern DECLARATION = Pattern.compile("\\s*+<\\?xml\\s[^>]*+>");

    @Override
    public XcapUri uriOf(String reference) {
        int start = reference.indexOf("/" + SimservsReader.AUID + "/");
        XcapUri uri =
                start < 0 ? null : XcapUri.parse(reference.substring(start + 1).replaceFirst("(?<!/)/++(\\?|$)", "$1"));
        if (uri == null || !DOCUMENT_NAMES.contains(uri.document())) {
            throw new Refusal(
                    404,
                    "not-found",
                    "Expected a path such as " + SimservsReader.AUID + "/users/sip:alice@example.com/"
                            + SimservsStore.NAME + ".");
        }
        String selector = STEP.matcher(uri.selector())
                .replaceAll(step -> Matcher.quoteReplacement(
                        step.group(1) == null || SIMSERVS.equals(namespaceOf(step.group(1)))
                                ? step.group()
                                : nameOf(step.group(1)).toString()));
        return new XcapUri(uri.auid(), uri.user(), SimservsStore.NAME, selector, BINDINGS + uri.query());
    }

    /** Releases before 11 named the type without its vendor tree. */
    @Override
    public String mediaType(String given) {
        return "application/simservs+xml".equals(given) ? SimservsReader.MEDIA_TYPE : given;
    }

    /** A body that needs no repair, or is beyond it, is passed on as it came. */
    @Override
    public String body(XcapUri uri, String given) {
        Matcher declaration = DECLARATION.matcher(given);
        String content = declaration.lookingAt() ? given.substring(declaration.end()) : given;
        String bindings = USUAL_PREFIXES.entrySet().stream()
                .map(bound -> " xmlns:" + bound.getKey() + "='" + bound.getValue() + "'")
                .collect(Collectors.joining());
        XmlElement holder;
        try {
            holder = XmlParser.STANDARD.parse("<body" + bindings + ">" + content + "</body>");
        } catch (XmlException e) {
            return given;
        }
        if (holder.children().size() != 1 || !holder.text().isEmpty()) {
            return given;
        }
        XmlElement element = holder.children().get(0);
        if (!uri.selector().isEmpty()) {
            return XmlWriter.fragment(repaired(element), Map.of());
        }
        return isSound(given) ? given : XmlWriter.indented(repaired(element).declare("cp", POLICY));
    }

    @Override
    public Optional<Document> initialDocument() {
        return Optional.of(SimservsStore.INITIAL);
    }

    private static boolean isSound(String document) {
        try {
            return isSound(XmlParser.STANDARD.parse(document));
        } catch (XmlException e) {
            return false;
        }
    }

    private static boolean isSound(XmlElement element) {
        return !OUR_NAMESPACES.contains(element.namespace())
                || (element.namespace().equals(namespaceOf(element.localName()))
                        && element.children().stream().allMatch(UtProfile::isSound));
    }

    private static XmlElement repaired(XmlElement element) {
        if (!OUR_NAMESPACES.contains(element.namespace())) {
            return element;
        }
        List<XmlNode> nodes = element.nodes().stream()
                .map(node -> node instanceof XmlElement child ? repaired(child) : node)
                .toList();
        return new XmlElement(nameOf(element.localName()), Map.of(), element.attributes(), nodes, element.line());
    }

    private static String namespaceOf(String local) {
        return nameOf(local).namespace();
    }

    private static XmlName nameOf(String local) {
        if (POLICY_NAMES.contains(local)) {
            return new XmlName(POLICY, "cp", local);
        }
        return OMA_NAMES.contains(local) ? new XmlName(OMA_POLICY, "ocp", local) : new XmlName(SIMSERVS, "", local);
    }
}
