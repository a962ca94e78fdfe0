package waypost.mmtel.call;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.dialog.Leg;
import waypost.dialog.Party;
import waypost.dialog.Passage;
import waypost.dialog.ServedContact;
import waypost.mmtel.users.RouteHints;
import waypost.mmtel.users.ServedUser;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * Keeps this server on a dialog's route where it must be: to go on hiding a caller, and behind another vendor's S-CSCF,
 * which does not say who is in a call.
 */
public record Tracking(Node node, Dialogs dialogs, IdentityRestriction restriction) {
    private static final String HIDES_CALLER = "h";

    /** A request as it goes on, and its leg if the server stays on its route. */
    record Tracked(SipRequest request, @Nullable Leg leg) {
        /** A call that the user has diverted is no longer one of theirs. */
        void disown() {
            if (leg != null) {
                leg.assignTo("");
            }
        }
    }

    Tracked join(Hop hop, SipRequest invite, ServedUser user, boolean hidesCaller) {
        if (user.hints() != null && !hidesCaller) {
            return new Tracked(invite, null);
        }
        Party side = user.isOriginating() ? Party.CALLER : Party.CALLEE;
        Leg leg = dialogs.begin(
                hop, invite, side, user.hints() == null ? user.defaultId().text() : "");
        leg.serve(new ServedContact("", user.id().text()));
        Uri entry = leg.entry(node.uri(RoleName.MMTEL), hidesCaller ? HIDES_CALLER : "", "");
        return new Tracked(invite.push(HeaderNames.RECORD_ROUTE, entry), leg);
    }

    boolean isInCall(ServedUser user) {
        RouteHints hints = user.hints();
        return hints == null ? isInCall(dialogs, user.defaultId().text()) : hints.isInCall();
    }

    /** Whether one of an owner's calls is answered. */
    public static boolean isInCall(Dialogs dialogs, String owner) {
        return dialogs.callsOf(owner).stream().anyMatch(call -> call.state() == waypost.dialog.Call.State.CONFIRMED);
    }

    public void onRequestInDialog(Hop hop) {
        Passage passage = dialogs.admit(hop);
        if (!HIDES_CALLER.equals(passage.seal().note())) {
            hop.forward(passage.request());
        } else if (passage.seal().sender() == Party.CALLER) {
            hop.forward(restriction.fromCaller(hop, passage.request()));
        } else {
            hop.forward(restriction.toCaller(hop, passage.request()));
        }
    }
}
