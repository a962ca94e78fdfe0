package waypost.diameter.peer;

import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;

/**
 * Where a request goes.
 *
 * @param peer the name in {@code diameter.peers} of the peer that it is handed to
 * @param host its Destination-Host; null for none
 * @param realm its Destination-Realm; null for the realm that the peer gave as its own
 */
public record Target(
        String peer, @Nullable String host, @Nullable String realm) {
    /** Reads {@code peer}, or {@code host via peer} for a server behind a relay. The first name may end in {@code @realm}. */
    public static Target parse(String text) {
        String[] names = text.split("\\s+via\\s+", 2);
        String[] first = names[0].split("@", 2);
        String name = Values.domain(first[0]);
        String realm = first.length == 1 ? null : Values.domain(first[1]);
        return names.length == 1 ? new Target(name, null, realm) : new Target(Values.domain(names[1]), name, realm);
    }

    /** The name of the server itself. */
    public String name() {
        return host == null ? peer : host;
    }

    static Target senderOf(DiameterMessage message, String peer) {
        Avps avps = message.avps();
        return new Target(
                peer,
                avps.find(Base.ORIGIN_HOST).map(Avp::text).orElse(null),
                avps.find(Base.ORIGIN_REALM).map(Avp::text).orElse(null));
    }
}
