package waypost.events;

import java.time.Instant;
import waypost.sip.Footprint;
import waypost.sip.Header;
import waypost.sip.HostPort;

/**
 * All that is stored of a subscription.
 *
 * @param id our tag in its dialog
 * @param reserved no CSeq or version up to this one may be used by whoever takes it up
 * @param home the node whose address its dialog was made with
 */
record Saved(String id, Terms terms, Dialog dialog, Instant since, Instant expiresAt, long reserved, HostPort home) {

    /** Twice the dialog, which is also kept as the headers of its NOTIFYs. */
    long footprint() {
        long bytes = (long) Footprint.of(dialog.callId())
                + Footprint.of(dialog.local())
                + Footprint.of(dialog.remote())
                + Footprint.of(dialog.target());
        for (Header route : dialog.routes()) {
            bytes += Footprint.of(route);
        }
        return 2 * bytes + Footprint.of(terms.detail());
    }

    Saved refreshed(Dialog changed, Instant until) {
        return new Saved(id, terms, changed, since, until, reserved, home);
    }
}
