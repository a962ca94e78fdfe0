package waypost.mmtel.call;

import java.time.Duration;
import waypost.mmtel.simservs.Circumstances;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.users.ServedUser;
import waypost.proxy.Hop;
import waypost.proxy.Node;

/**
 * The services of a called user. Barring comes before diversion (TS 24.611 4.6.7).
 *
 * @param notReachableTimer how long a phone may take to begin ringing
 */
public record Terminating(
        Node node, Barring barring, Tracking tracking, int mostDiversions, Duration notReachableTimer) {
    public void onInvite(Hop hop, ServedUser user, Simservs services) {
        Circumstances call = barring.incoming(hop.request(), user);
        barring.checkIncoming(hop, user, services, call);
        boolean isInCall = tracking.isInCall(user);
        new IncomingCall(this, hop, user, services, call, tracking.join(hop, hop.request(), user, false))
                .start(isInCall);
    }
}
