package waypost.container;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import waypost.net.Scheduler;
import waypost.sip.Methods;
import waypost.sip.SipResponse;
import waypost.transport.Sockets;

/**
 * Relays a phone's repeated 2xx to an INVITE (RFC 6026 7.2) by sending again what the roles made of the first. That takes
 * far less heap than the roles' state for the INVITE.
 */
final class Echoes {
    /** The {@link Parcel} that went upstream for the 2xx with this To tag. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
    record Echo(String toTag, byte[] parcel) {}

    private final Sockets sockets;
    private final Scheduler scheduler;
    private final Map<String, Echo> byBranch = new HashMap<>();

    Echoes(Sockets sockets, Scheduler scheduler) {
        this.sockets = sockets;
        this.scheduler = scheduler;
    }

    void keep(String branch, Echo echo, Duration time) {
        byBranch.put(branch, echo);
        scheduler.after(time, () -> byBranch.remove(branch));
    }

    void receive(String branch, SipResponse response) {
        Echo echo = byBranch.get(branch);
        if (echo != null
                && response.isSuccess()
                && response.is(Methods.INVITE)
                && response.toTag().equals(echo.toTag())) {
            Parcel.send(echo.parcel(), sockets);
        }
    }

    int count() {
        return byBranch.size();
    }
}
