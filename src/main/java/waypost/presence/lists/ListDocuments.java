package waypost.presence.lists;

import java.util.List;
import java.util.Map;
import waypost.net.Refusal;
import waypost.sip.SipText;
import waypost.xcap.Conflict;
import waypost.xcap.Schema;
import waypost.xcap.Usage;
import waypost.xcap.XcapUri;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;

/** The two XCAP applications of RFC 4826, and what their documents must look like. */
public final class ListDocuments {
    static final String LISTS = "resource-lists";
    static final String SERVICES = "rls-services";
    static final String LISTS_NAMESPACE = "urn:ietf:params:xml:ns:resource-lists";
    static final String SERVICES_NAMESPACE = "urn:ietf:params:xml:ns:rls-services";
    static final String LISTS_TYPE = "application/resource-lists+xml";

    private static final Map<String, String> KEY_ATTRIBUTES =
            Map.of("list", "name", "entry", "uri", "entry-ref", "ref", "external", "anchor");

    private ListDocuments() {}

    public static List<Usage> usages() {
        return List.of(
                new Usage(LISTS, LISTS_TYPE, LISTS_NAMESPACE, List.of(), ListDocuments::checkLists),
                new Usage(
                        SERVICES,
                        "application/rls-services+xml",
                        SERVICES_NAMESPACE,
                        List.of(),
                        ListDocuments::checkServices));
    }

    /** The members of a list. In {@code rls-services} they have another namespace than the list itself. */
    static List<XmlElement> members(XmlElement list) {
        return list.children().stream()
                .filter(child ->
                        child.namespace().equals(LISTS_NAMESPACE) && KEY_ATTRIBUTES.containsKey(child.localName()))
                .toList();
    }

    /** The path below the XCAP root that an absolute or relative reference names. */
    static XcapUri reference(String text) {
        int at = text.indexOf(LISTS + "/users/");
        if (at < 0) {
            throw Conflict.constraint(SipText.excerpt(text) + " does not point into a user's " + LISTS);
        }
        try {
            return XcapUri.parse(text.substring(at).trim());
        } catch (Refusal e) {
            throw Conflict.constraint(SipText.excerpt(text) + " is not an XCAP URI");
        }
    }

    private static void checkLists(XmlElement root) {
        Schema.requireRoot(root, LISTS_NAMESPACE, LISTS);
        List<XmlElement> lists = Schema.onlyChildren(root, "list");
        Schema.requireUnique(lists, "name");
        lists.forEach(ListDocuments::checkList);
    }

    private static void checkList(XmlElement list) {
        for (XmlElement child : list.children()) {
            boolean isKnown = KEY_ATTRIBUTES.containsKey(child.localName()) || "display-name".equals(child.localName());
            if (child.namespace().equals(LISTS_NAMESPACE) && !isKnown) {
                throw Schema.unexpected(child, "display-name", "entry", "entry-ref", "external", "list");
            }
            if (child.namespace().isEmpty() || child.namespace().equals(SERVICES_NAMESPACE)) {
                throw new XmlException(
                        child, "<" + child.localName() + "> belongs in the namespace " + LISTS_NAMESPACE);
            }
        }
        KEY_ATTRIBUTES.forEach((name, key) -> Schema.requireUnique(list.children(LISTS_NAMESPACE, name), key));
        for (XmlElement member : members(list)) {
            switch (member.localName()) {
                case "list" -> checkList(member);
                case "entry" -> Schema.required(member, "uri");
                case "entry-ref" -> reference(Schema.required(member, "ref"));
                default -> reference(Schema.required(member, "anchor"));
            }
        }
    }

    private static void checkServices(XmlElement root) {
        Schema.requireRoot(root, SERVICES_NAMESPACE, SERVICES);
        List<XmlElement> services = Schema.onlyChildren(root, "service");
        Schema.requireUnique(services, "uri");
        for (XmlElement service : services) {
            if (ListResolver.uriOf(Schema.required(service, "uri")).isEmpty()) {
                throw Conflict.constraint(
                        "line " + service.line() + ": a service's uri must be one such as sip:friends@example.com");
            }
            List<XmlElement> sources = Schema.ownChildren(service, "resource-list", "list", "packages").stream()
                    .filter(child -> !"packages".equals(child.localName()))
                    .toList();
            if (sources.size() != 1) {
                throw new XmlException(service, "<service> needs one <resource-list> or one <list>");
            }
            if ("list".equals(sources.get(0).localName())) {
                checkList(sources.get(0));
            } else {
                reference(sources.get(0).text());
            }
        }
    }
}
