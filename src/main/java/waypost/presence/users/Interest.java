package waypost.presence.users;

import java.util.Map;
import java.util.Objects;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

/**
 * Who watches what: the part of a subscription that is stored for its event package.
 *
 * @param entity the identity that was asked for, as documents show it
 */
public record Interest(Requester watcher, String entity) {

    public static Interest readFrom(XmlElement stored) {
        return new Interest(Requester.readFrom(stored), Objects.requireNonNull(stored.attribute("entity")));
    }

    public static XmlElement storedWith(Subscription subscription) {
        return new XmlParser(Integer.MAX_VALUE, 4).parse(subscription.terms().detail());
    }

    public XmlElement toXml() {
        return watcher.writeTo(XmlElement.of("", "interest").with("entity", entity));
    }

    public Terms terms(String resource, String subscriber) {
        return new Terms(resource, subscriber, XmlWriter.fragment(toXml(), Map.of()), "");
    }
}
