package waypost.presence;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import waypost.config.Values;

/**
 * Presence as the console and the API see it, over all nodes on the database. Call it on any thread but the SIP thread.
 * Identities may be typed in any form; one that is none is an {@link IllegalArgumentException} that says why. An unknown
 * user is a {@link Refusal} with 404, and a database that is down one with 503.
 */
public interface PresenceView {

    /** What an admin can decide about a watcher. */
    enum Decision {
        ALLOW,
        BLOCK,
        POLITE_BLOCK;

        /** Reads {@code allow}, {@code block} or {@code polite-block}. */
        public static Decision parse(String text) {
            return Values.choice(text, Decision.class);
        }
    }

    /**
     * One user's presence.
     *
     * @param status {@code open}, {@code closed}, or {@code unknown} when no device says
     * @param activities RPID activities, such as {@code busy}
     * @param note the newest note, or empty
     * @param document the merged PIDF, unfiltered
     * @param decisions the watchers whom the user's rules name, each with {@code allow}, {@code block},
     *     {@code polite-block} or {@code confirm}
     */
    record User(
            String publicId,
            String status,
            List<String> activities,
            String note,
            int publications,
            String document,
            List<Watcher> watchers,
            Map<String, String> decisions) {}

    /**
     * A subscription to a user.
     *
     * @param status {@code pending}, {@code active}, or {@code waiting} if it expired while pending
     * @param handling what the rules say now: {@code allow}, {@code confirm} or {@code polite-block}
     */
    record Watcher(String id, String uri, String displayName, String status, String handling, Instant since) {}

    /** Some users, and how many match in all. */
    record Page(List<User> users, long total) {}

    /** Totals. A watcher that is pending or waiting needs a decision. */
    record Counts(long publications, long watchers, long undecided) {}

    /** The users who publish or are watched, and whose identity holds the search text; those with undecided watchers first. */
    Page list(String search, int offset, int limit);

    User user(String publicId);

    /** Writes a decision into the user's rules. It is stored, and in force on this node, when this returns. */
    void decide(String publicId, String watcherUri, Decision decision);

    Counts counts();
}
