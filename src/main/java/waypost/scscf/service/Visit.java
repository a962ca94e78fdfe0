package waypost.scscf.service;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.proxy.Fork;
import waypost.sip.SipResponse;

/** A request's stay at one application server. */
final class Visit {
    /** A request that has come back is under way, so only its own transaction may time it out. */
    private static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(32);

    private final Progress progress;
    private final PublicId target;
    private @Nullable Fork fork;
    private boolean isServerAlive;
    private int returns;

    /** @param target the identity that the Request-URI named on the way there */
    Visit(Progress progress, PublicId target) {
        this.progress = progress;
        this.target = target;
    }

    Progress progress() {
        return progress;
    }

    PublicId target() {
        return target;
    }

    void watch(Fork sent, Duration patience) {
        if (!isServerAlive) {
            fork = sent;
            sent.giveUpAfter(patience);
        }
    }

    /** Counts a request that came back with this visit's token. A server that forks sends several. */
    int returned() {
        isServerAlive = true;
        if (fork != null) {
            fork.giveUpAfter(TRANSACTION_TIMEOUT);
            fork = null;
        }
        return ++returns;
    }

    /** Whether a response shows that the server itself failed, and not someone behind it (TS 24.229 5.4.3.2). */
    boolean isFailedBy(SipResponse response, Fork answered) {
        fork = null;
        isServerAlive |= !response.isFailure();
        return !isServerAlive && (answered.failedLocally() || response.status() == 408 || response.status() / 100 == 5);
    }
}
