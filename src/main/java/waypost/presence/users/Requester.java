package waypost.presence.users;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import waypost.xml.XmlElement;

/**
 * Who sent a request, as the network asserts it.
 *
 * @param identities the one that they showed first, then the others that are theirs
 */
public record Requester(List<String> identities, String displayName) {
    /** Anyone whom the network does not vouch for, or who withholds their identity (RFC 3323). */
    public static final Requester ANONYMOUS = new Requester(List.of("sip:anonymous@anonymous.invalid"), "");

    public String uri() {
        return identities.get(0);
    }

    public boolean isAnonymous() {
        return identities.equals(ANONYMOUS.identities);
    }

    public boolean is(String identity) {
        return identities.contains(identity);
    }

    public boolean isSameAs(Requester other) {
        return !Collections.disjoint(identities, other.identities);
    }

    /** Adds this requester to an element that is stored with a subscription. */
    public XmlElement writeTo(XmlElement element) {
        return element.with("name", displayName)
                .addAll(identities.stream()
                        .map(id -> element.newChild("identity").withText(id))
                        .toList());
    }

    public static Requester readFrom(XmlElement element) {
        return new Requester(
                element.children("identity").stream().map(XmlElement::text).toList(),
                Objects.requireNonNullElse(element.attribute("name"), ""));
    }
}
