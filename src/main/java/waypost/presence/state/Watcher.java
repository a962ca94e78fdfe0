package waypost.presence.state;

import java.time.Instant;
import waypost.presence.users.Requester;

/**
 * One subscription to a user, as watcher info shows it (RFC 3857 4.7.1).
 *
 * @param event what brought it to its status
 */
public record Watcher(
        String id, String subscriptionId, Requester who, Status status, Event event, Instant since, Instant changedAt) {

    /** The states of RFC 3857. */
    public enum Status {
        PENDING,
        ACTIVE,
        /** Expired while pending, and kept so that the user can still decide. */
        WAITING,
        TERMINATED
    }

    /** The transitions of RFC 3857 that this server makes. */
    public enum Event {
        SUBSCRIBE,
        APPROVED,
        DEACTIVATED,
        REJECTED,
        TIMEOUT,
        GIVEUP,
        NORESOURCE
    }

    Watcher to(Status next, Event cause, Instant now) {
        return new Watcher(id, subscriptionId, who, next, cause, since, now);
    }
}
