package waypost.scscf.regevent;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Objects;
import java.util.UUID;
import waypost.gruu.Gruus;
import waypost.identity.PublicId;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.ContactEvent;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** Writes a full reginfo document. Each identity of the implicit set has every contact. */
final class RegInfo {
    private static final String NAMESPACE = "urn:ietf:params:xml:ns:reginfo";
    private static final String GRUU_NAMESPACE = "urn:ietf:params:xml:ns:gruuinfo";

    /** A contact and what last happened to it. */
    record Entry(Binding binding, ContactEvent event) {
        boolean isActive() {
            return event == ContactEvent.REGISTERED || event == ContactEvent.REFRESHED;
        }

        Entry withdrawn() {
            return isActive() ? new Entry(binding, ContactEvent.REJECTED) : this;
        }
    }

    private RegInfo() {}

    /** @param withdrawn identities that have left the set since the last document */
    static byte[] write(
            long version, List<PublicId> identities, List<PublicId> withdrawn, List<Entry> contacts, long now) {
        List<Entry> ended = contacts.stream().map(Entry::withdrawn).toList();
        return XmlWriter.document(XmlElement.of(NAMESPACE, "reginfo")
                .with("version", Long.toString(version))
                .with("state", "full")
                .addAll(identities.stream()
                        .map(id -> registration(id, contacts, now))
                        .toList())
                .addAll(withdrawn.stream()
                        .map(id -> registration(id, ended, now))
                        .toList()));
    }

    private static XmlElement registration(PublicId identity, List<Entry> contacts, long now) {
        return XmlElement.of(NAMESPACE, "registration")
                .with("aor", identity.text())
                .with("id", idOf(identity.text()))
                .with("state", contacts.stream().anyMatch(Entry::isActive) ? "active" : "terminated")
                .addAll(contacts.stream()
                        .map(entry -> contact(identity, entry, now))
                        .toList());
    }

    private static XmlElement contact(PublicId identity, Entry entry, long now) {
        Binding binding = entry.binding();
        NameAddress address = binding.contact();
        XmlElement contact = XmlElement.of(NAMESPACE, "contact")
                .with("id", idOf(identity + " " + address.uri() + " " + binding.instance() + " " + binding.flowId()))
                .with("state", entry.isActive() ? "active" : "terminated")
                .with("event", entry.event().token())
                .with("expires", entry.isActive() ? Long.toString(binding.secondsLeft(now)) : null)
                .with("q", address.param("q"))
                .add("uri", address.uri().toString());
        if (!address.displayName().isEmpty()) {
            contact = contact.add("display-name", address.displayName());
        }
        for (Params.Param param : address.params().without("q").list()) {
            contact = contact.add(contact.newChild("unknown-param")
                    .with("name", param.name())
                    .withText(Objects.requireNonNullElse(param.value(), "")));
        }
        if (entry.isActive() && !identity.isTel() && !binding.instance().isEmpty()) {
            contact = contact.add(XmlElement.of(GRUU_NAMESPACE, "gr:pub-gruu")
                    .with(
                            "uri",
                            Gruus.publicFor(identity.uri(), binding.instance()).toString()));
        }
        return contact;
    }

    /** The same on every node and after a restart, as a watcher's table needs. */
    private static String idOf(String text) {
        return Long.toHexString(UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getMostSignificantBits());
    }
}
