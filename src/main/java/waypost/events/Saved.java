package waypost.events;

import java.time.Instant;
import waypost.sip.HostPort;

/**
 * All that is stored of a subscription.
 *
 * @param id our tag in its dialog
 * @param reserved no CSeq or version up to this one may be used by whoever takes it up
 * @param home the node whose address its dialog was made with
 */
record Saved(String id, Terms terms, Dialog dialog, Instant since, Instant expiresAt, long reserved, HostPort home) {

    Saved refreshed(Dialog changed, Instant until) {
        return new Saved(id, terms, changed, since, until, reserved, home);
    }
}
