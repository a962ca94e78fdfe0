package waypost.events;

import java.util.Collection;
import java.util.Objects;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/**
 * An Event header (RFC 6665 8.2.1).
 *
 * @param name empty when the request has none
 * @param id what tells two subscriptions in a dialog apart, or empty
 */
public record EventHeader(String name, String id) {

    public static EventHeader of(SipRequest request) {
        return parse(Objects.requireNonNullElse(request.header(HeaderNames.EVENT), ""));
    }

    static EventHeader parse(String value) {
        int semicolon = value.indexOf(';');
        if (semicolon < 0) {
            return new EventHeader(value.trim(), "");
        }
        String id = Params.parse(value.substring(semicolon)).get("id");
        return new EventHeader(value.substring(0, semicolon).trim(), id == null ? "" : id);
    }

    /** The 489 for a package that is not one of these. */
    public Refusal unknown(Collection<String> served) {
        String list = String.join(", ", served);
        String given = name.isEmpty()
                ? "The request has no Event header"
                : "The event " + SipText.excerpt(name) + " is unknown";
        return new Refusal(489, "bad-event", given + "; this server has " + list + ".").with("Allow-Events", list);
    }

    @Override
    public String toString() {
        return id.isEmpty() ? name : name + ";id=" + (SipText.isToken(id) ? id : SipText.quote(id));
    }
}
