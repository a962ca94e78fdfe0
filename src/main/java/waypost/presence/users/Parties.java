package waypost.presence.users;

import org.jspecify.annotations.Nullable;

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
