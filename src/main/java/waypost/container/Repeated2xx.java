package waypost.container;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import waypost.net.Scheduler;
import waypost.sip.Methods;
import waypost.sip.SipResponse;

/**
 * Relays a phone's repeated 2xx to an INVITE (RFC 6026 7.2) by sending again what the roles made of the first. That takes
 * far less heap than the roles' state for the INVITE.
 */
final class Repeated2xx {
    /** What went upstream for the 2xx with this To tag. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    record Relayed(String toTag, byte[] bytes, ResponsePath path) {}

    private final Scheduler scheduler;
    private final Map<String, Relayed> byBranch = new HashMap<>();

    Repeated2xx(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    void keep(String branch, Relayed first, Duration time) {
        byBranch.put(branch, first);
        scheduler.after(time, () -> byBranch.remove(branch));
    }

    void receive(String branch, SipResponse response) {
        Relayed first = byBranch.get(branch);
        if (first != null
                && response.isSuccess()
                && response.is(Methods.INVITE)
                && response.toTag().equals(first.toTag())) {
            first.path().send(first.bytes());
        }
    }

    int count() {
        return byBranch.size();
    }
}
