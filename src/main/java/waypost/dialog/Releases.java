package waypost.dialog;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import waypost.dialog.Dialog.CallState;
import waypost.net.Cause;
import waypost.proxy.Destination;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** Ends calls in the network's name (TS 24.229 5.2.8.1 and 5.4.5.1). */
final class Releases {
    private final RoleName role;
    private final Node node;
    private final LegTable table;

    Releases(RoleName role, Node node, LegTable table) {
        this.role = role;
        this.node = node;
        this.table = table;
    }

    /** Ends every call of these legs, and says how many there were. A call that passes the role twice is ended once. */
    int release(List<Leg> legs, String why) {
        Set<List<String>> done = new HashSet<>();
        for (Leg leg : legs) {
            Hop pending = leg.pending();
            if (pending != null && leg.opening().isCall()) {
                done.add(List.of(leg.callId(), leg.callerTag()));
                node.trace()
                        .failure(
                                leg.callId(),
                                node.lane(role),
                                487,
                                Cause.of(
                                        "released-by-network",
                                        why + ", so the " + role.title() + " cancels the call."));
                pending.cancel(List.of(reason(why)));
            }
            for (Dialog dialog : List.copyOf(leg.dialogs())) {
                if (dialog.call() == CallState.CONFIRMED
                        && done.add(List.of(leg.callId(), leg.callerTag(), dialog.calleeTag()))) {
                    hangUp(leg, dialog, why);
                }
            }
        }
        return done.size();
    }

    /** RFC 4028 8.3 has a proxy only forget an expired session. The BYEs also tell a phone that is still there. */
    void sweep() {
        long now = table.lifetimes().now();
        for (Leg leg = table.overdue(now); leg != null; leg = table.overdue(now)) {
            leg.expire(now);
            for (Dialog dialog : List.copyOf(leg.dialogs())) {
                if (dialog.callDeadline() <= now) {
                    hangUp(leg, dialog, dialog.whyOverdue());
                }
            }
            table.update(leg);
        }
    }

    private void hangUp(Leg leg, Dialog dialog, String why) {
        boolean byeIsUnderWay = dialog.call() == CallState.ENDING;
        dialog.endCall();
        if (!byeIsUnderWay) {
            node.trace()
                    .decision(
                            leg.callId(),
                            node.lane(role),
                            why + ", so the " + role.title() + " ends the call with a BYE each way.");
            sendBye(leg, dialog, Party.CALLER, why);
            sendBye(leg, dialog, Party.CALLEE, why);
        }
        Attendant attendant = leg.attendant();
        if (attendant != null) {
            attendant.onReleased();
        }
        table.update(leg);
    }

    private void sendBye(Leg leg, Dialog dialog, Party to, String why) {
        SipRequest bare = dialog.end(to).byeFrom(dialog.end(to.other()), leg.callId());
        if (bare == null) {
            return;
        }
        SipRequest bye = bare.with(HeaderNames.REASON, reason(why));
        Attendant attendant = to == leg.served() ? leg.attendant() : null;
        Destination destination = attendant == null ? null : attendant.destination();
        if (attendant == null) {
            node.send(role, bye, response -> {});
        } else if (destination != null) {
            node.send(role, attendant.shown(bye), destination, response -> {});
        }
    }

    private static String reason(String why) {
        return "SIP;cause=480;text=" + SipText.quote(why);
    }
}
