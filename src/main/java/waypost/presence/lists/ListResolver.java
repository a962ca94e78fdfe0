package waypost.presence.lists;

import static waypost.presence.lists.ListDocuments.LISTS_NAMESPACE;
import static waypost.presence.lists.ListDocuments.SERVICES_NAMESPACE;

import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import waypost.identity.Identities;
import waypost.net.Refusal;
import waypost.presence.users.User;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;
import waypost.xcap.Conflict;
import waypost.xcap.Document;
import waypost.xcap.Schema;
import waypost.xcap.XcapUri;
import waypost.xml.XmlElement;

/**
 * Flattens one of a user's lists (RFC 4826 4.5). References lead only into that user's own documents: nothing is
 * fetched, and one that leads nowhere adds nobody.
 */
final class ListResolver {
    private static final int LONGEST_TEXT = 255;
    private static final int DEEPEST = 32;
    private static final int MOST_REFERENCES = 2_000;

    private final List<Document> documents;
    private final User owner;
    private final Identities identities;
    private final Map<String, Entry> entries = new LinkedHashMap<>();
    private final Map<String, XmlElement> parsed = new HashMap<>();
    private final Set<XmlElement> visited = Collections.newSetFromMap(new IdentityHashMap<>());

    private int references;

    ListResolver(List<Document> documents, User owner, Identities identities) {
        this.documents = documents;
        this.owner = owner;
        this.identities = identities;
    }

    static Optional<Uri> uriOf(String text) {
        try {
            return text.length() > LONGEST_TEXT ? Optional.empty() : Optional.of(Uri.parse(text.trim()));
        } catch (SipSyntaxException e) {
            return Optional.empty();
        }
    }

    /** The user's service of this URI, if it is one for presence. */
    Optional<XmlElement> service(String canonicalUri) {
        return documents.stream()
                .filter(document -> document.auid().equals(ListDocuments.SERVICES))
                .flatMap(document -> document.parse().children(SERVICES_NAMESPACE, "service").stream())
                .filter(service ->
                        canonical(String.valueOf(service.attribute("uri"))).equals(canonicalUri))
                .filter(ListResolver::isForPresence)
                .findFirst();
    }

    List<Entry> membersOfService(XmlElement service) {
        service.children(SERVICES_NAMESPACE, "list").forEach(list -> addList(list, 0));
        service.children(SERVICES_NAMESPACE, "resource-list").forEach(reference -> follow(reference.text(), 0));
        return List.copyOf(entries.values());
    }

    List<Entry> membersOfDocument(XmlElement resourceLists) {
        Schema.requireRoot(resourceLists, LISTS_NAMESPACE, ListDocuments.LISTS);
        addList(resourceLists, 0);
        return List.copyOf(entries.values());
    }

    private static boolean isForPresence(XmlElement service) {
        XmlElement packages = service.child(SERVICES_NAMESPACE, "packages");
        return packages == null || packages.children().stream().anyMatch(each -> "presence".equals(each.text()));
    }

    private void addList(XmlElement list, int depth) {
        if (depth < DEEPEST && visited.add(list)) {
            ListDocuments.members(list).forEach(member -> add(member, depth + 1));
        }
    }

    private void add(XmlElement member, int depth) {
        switch (member.localName()) {
            case "entry" -> addEntry(member);
            case "entry-ref" -> follow(String.valueOf(member.attribute("ref")), depth);
            case "external" -> follow(String.valueOf(member.attribute("anchor")), depth);
            default -> addList(member, depth);
        }
    }

    private void addEntry(XmlElement entry) {
        String uri = Schema.required(entry, "uri").trim();
        XmlElement name = entry.child(LISTS_NAMESPACE, "display-name");
        String shown = name == null ? "" : name.text();
        if (uriOf(uri).isPresent()) {
            entries.putIfAbsent(
                    canonical(uri), new Entry(uri, shown.substring(0, Math.min(shown.length(), LONGEST_TEXT))));
        }
    }

    private void follow(String reference, int depth) {
        if (++references > MOST_REFERENCES) {
            throw new Refusal(
                    413, "list-too-long", "The list leads through more than " + MOST_REFERENCES + " references.");
        }
        target(reference).ifPresent(target -> {
            if (target.is(LISTS_NAMESPACE, "entry")) {
                addEntry(target);
            } else {
                addList(target, depth);
            }
        });
    }

    private Optional<XmlElement> target(String reference) {
        try {
            XcapUri uri = ListDocuments.reference(reference);
            return documents.stream()
                    .filter(document -> document.auid().equals(uri.auid())
                            && document.name().equals(uri.document()))
                    .filter(document -> owner.identities().contains(canonical(uri.user())))
                    .findFirst()
                    .map(document -> parsed.computeIfAbsent(document.name(), name -> document.parse()))
                    .flatMap(root ->
                            uri.selector().isEmpty() ? Optional.of(root) : uri.elementIn(root, LISTS_NAMESPACE));
        } catch (Conflict | Refusal unreadable) {
            return Optional.empty();
        }
    }

    private String canonical(String text) {
        return uriOf(text).map(uri -> identities.of(uri).text()).orElse("");
    }
}
