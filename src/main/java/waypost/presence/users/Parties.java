package waypost.presence.users;

import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * The two ends of a new PUBLISH or SUBSCRIBE.
 *
 * @param asserted the sender, whether or not they withhold their identity
 * @param sender the sender as a user of this server, if they are one
 * @param target the Request-URI in canonical form
 * @param presentity the user whom it names, if there is one
 * @param withheld whether the sender asked that others should not learn who they are
 */
public record Parties(
        Requester asserted,
        @Nullable User sender,
        String target,
        @Nullable User presentity,
        boolean withheld) {

    public boolean isAboutSelf() {
        return !asserted.isAnonymous() && asserted.is(presentity == null ? target : presentity.key());
    }

    /** The sender as the presentity and its rules see them. */
    public Requester watcher() {
        return withheld && !isAboutSelf() ? Requester.ANONYMOUS : asserted;
    }

    /** How documents name the target: by the host that was asked for, which may be a node's address (RFC 3863 4.1.1). */
    public String entityOf(SipRequest subscribe) {
        Uri asked = subscribe.uri();
        PublicId canonical = new PublicId(target);
        return asked.isSip() && !canonical.isTel() && !canonical.domain().equalsIgnoreCase(asked.host())
                ? new Uri(asked.scheme(), canonical.user(), asked.host(), asked.port(), Params.NONE, "").toString()
                : target;
    }

    /** What limits count by. */
    public String senderKey() {
        return sender == null ? asserted.uri() : sender.key();
    }

    public User requirePresentity() {
        if (presentity == null) {
            throw Directory.unknown(target);
        }
        return presentity;
    }
}
