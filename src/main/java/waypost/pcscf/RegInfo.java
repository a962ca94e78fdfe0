package waypost.pcscf;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.pcscf.registration.Contacts;
import waypost.pcscf.registration.Registration;
import waypost.sip.Uri;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlParser;

/** Reads a registration information document (RFC 3680 5). */
final class RegInfo {
    /** One contact of one identity. */
    private record Entry(String identity, String contact, boolean isActive) {}

    private final boolean isFull;
    private final List<Entry> entries = new ArrayList<>();

    RegInfo(byte[] document) {
        try {
            XmlElement root = XmlParser.STANDARD.parse(document);
            isFull = "full".equals(root.attribute("state"));
            for (XmlElement registration : root.children("registration")) {
                for (XmlElement contact : registration.children("contact")) {
                    XmlElement uri = contact.child("uri");
                    if (uri != null) {
                        entries.add(new Entry(
                                Objects.requireNonNullElse(registration.attribute("aor"), ""),
                                Contacts.comparable(Uri.parse(uri.text())),
                                !"terminated".equals(contact.attribute("state"))));
                    }
                }
            }
        } catch (XmlException e) {
            throw new Refusal(400, "malformed-reginfo", "The reg event's document cannot be read: " + e.getMessage());
        }
    }

    /** Those of a registration's contacts that the document shows as terminated, and as active for no identity. */
    List<String> terminatedAmong(List<String> contacts) {
        return contacts.stream()
                .filter(own -> about(List.of(own), false).findAny().isPresent()
                        && about(List.of(own), true).findAny().isEmpty())
                .toList();
    }

    /**
     * The identities that a registration has after this document (TS 24.229 5.2.4). Our own S-CSCF lists the default
     * one first. Another network's need not, and cannot grant an identity of ours.
     */
    List<PublicId> identitiesOf(Registration registration, Identities identities) {
        boolean isVisitor = !registration.home().equals(identities.homeDomain());
        Set<PublicId> active = named(about(registration.contacts(), true), identities);
        active.removeIf(id -> isVisitor && identities.isHome(id));
        Set<PublicId> result = new LinkedHashSet<>(isFull && !isVisitor ? List.of() : registration.assertableIds());
        if (isFull) {
            result.retainAll(active);
        } else {
            result.removeAll(named(about(registration.contacts(), false), identities));
        }
        result.addAll(active);
        return List.copyOf(result);
    }

    private Stream<Entry> about(List<String> contacts, boolean isActive) {
        return entries.stream()
                .filter(entry -> entry.isActive() == isActive && Contacts.holds(contacts, entry.contact()));
    }

    private static Set<PublicId> named(Stream<Entry> entries, Identities identities) {
        return entries.filter(entry -> !entry.identity().isEmpty())
                .map(entry -> identities.of(Uri.parse(entry.identity())))
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }
}
