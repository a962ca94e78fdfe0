package waypost.presence.lists;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.presence.users.Interest;
import waypost.presence.users.User;
import waypost.sip.Uri;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/**
 * What is stored of a subscription to a list.
 *
 * @param scscf the way to other networks; null if the SUBSCRIBE showed none
 * @param inline the members that the SUBSCRIBE carried; null for a stored list
 */
record ListInterest(
        Interest interest,
        User owner,
        Dialect dialect,
        @Nullable Uri scscf,
        @Nullable List<Entry> inline) {

    static ListInterest of(Subscription subscription) {
        XmlElement stored = Interest.storedWith(subscription);
        String scscf = stored.attribute("scscf");
        XmlElement list = stored.child("inline");
        return new ListInterest(
                Interest.readFrom(stored),
                new User(
                        subscription.terms().subscriber(),
                        stored.children("owner").stream().map(XmlElement::text).toList()),
                Dialect.valueOf(String.valueOf(stored.attribute("dialect"))),
                scscf == null ? null : Uri.parse(scscf),
                list == null
                        ? null
                        : list.children().stream()
                                .map(entry -> new Entry(String.valueOf(entry.attribute("uri")), entry.text()))
                                .toList());
    }

    /** All of a user's lists count as one resource, so that one limit bounds them. */
    Terms terms() {
        XmlElement stored = interest.toXml()
                .with("dialect", dialect.name())
                .with("scscf", scscf == null ? null : scscf.toString())
                .addAll(owner.identities().stream()
                        .map(id -> XmlElement.of("", "owner").withText(id))
                        .toList());
        if (inline != null) {
            stored = stored.add(stored.newChild("inline")
                    .addAll(inline.stream()
                            .map(entry -> XmlElement.of("", "entry")
                                    .with("uri", entry.uri())
                                    .withText(entry.name()))
                            .toList()));
        }
        return new Terms(
                "the lists of " + owner.key(), owner.key(), XmlWriter.fragment(stored, Map.of()), ListServer.EVENTLIST);
    }
}
