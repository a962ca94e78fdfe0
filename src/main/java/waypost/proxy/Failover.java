package waypost.proxy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import waypost.net.Flow;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/**
 * Says when a silent address gives way to the next (RFC 3263 4.3). Only an INVITE gets a 100 at once, so for most other
 * requests silence may be a slow answer, and a second copy would be delivered twice.
 */
final class Failover {
    private static final Duration TIMER_F = Duration.ofSeconds(32);

    private final Duration timeout;
    private final Cache<Flow, Flow> dead = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    Failover(Duration timeout) {
        this.timeout = timeout;
    }

    /** The value of {@code sip.failover-timeout}. */
    Duration timeout() {
        return timeout;
    }

    Duration patienceWith(SipRequest request, Flow address, Origin.Kind peer) {
        // A second copy of these two does no harm.
        boolean isRepeatable = request.is(Methods.REGISTER) || request.is(Methods.OPTIONS);
        if (request.is(Methods.INVITE) || isRepeatable || dead.getIfPresent(address) != null) {
            return timeout;
        }
        // A node of ours has sent 100 by then.
        return peer == Origin.Kind.NETWORK ? Upstream.TRYING_DELAY.plus(timeout) : TIMER_F;
    }

    void foundDead(Flow address) {
        dead.put(address, address);
    }

    void heardFrom(Flow address) {
        dead.invalidate(address);
    }
}
