package waypost.pcscf;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import waypost.net.Refusal;
import waypost.pcscf.registration.Contacts;
import waypost.sip.Uri;
import waypost.xml.XmlElement;
import waypost.xml.XmlException;
import waypost.xml.XmlParser;

/** Reads a registration information document (RFC 3680 5). */
final class RegInfo {
    private RegInfo() {}

    /** Those of a registration's contacts that the document shows as terminated, and as active for no identity. */
    static List<String> terminatedAmong(List<String> contacts, byte[] document) {
        Set<String> terminated = new HashSet<>();
        Set<String> active = new HashSet<>();
        try {
            for (XmlElement registration : XmlParser.STANDARD.parse(document).children("registration")) {
                for (XmlElement contact : registration.children("contact")) {
                    XmlElement uri = contact.child("uri");
                    if (uri != null) {
                        ("terminated".equals(contact.attribute("state")) ? terminated : active)
                                .add(Contacts.comparable(Uri.parse(uri.text())));
                    }
                }
            }
        } catch (XmlException e) {
            throw new Refusal(400, "malformed-reginfo", "The reg event's document cannot be read: " + e.getMessage());
        }
        return contacts.stream()
                .filter(own -> Contacts.holds(terminated, own) && !Contacts.holds(active, own))
                .toList();
    }
}
