package waypost.scscf.service;

import waypost.dialog.Party;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.ifc.SessionCase;

/**
 * How far a request has come through its served user's criteria.
 *
 * @param next the index of the first criterion not yet evaluated
 * @param visits how many application servers it has been sent to
 */
record Progress(UserProfile user, SessionCase sessionCase, boolean registered, int next, int visits) {
    static Progress originating(UserProfile user, boolean registered) {
        return new Progress(
                user, registered ? SessionCase.ORIGINATING : SessionCase.ORIGINATING_UNREGISTERED, registered, 0, 0);
    }

    static Progress terminating(UserProfile user, boolean registered) {
        return new Progress(
                user,
                registered ? SessionCase.TERMINATING_REGISTERED : SessionCase.TERMINATING_UNREGISTERED,
                registered,
                0,
                0);
    }

    Progress afterVisiting(int criterion) {
        return new Progress(user, sessionCase, registered, criterion + 1, visits + 1);
    }

    Progress diverted() {
        return new Progress(user, SessionCase.ORIGINATING_CDIV, registered, 0, visits);
    }

    PublicId id() {
        return user.identity().id();
    }

    /** A user who diverts a call is still on the callee's side of its dialog. */
    Party party() {
        return sessionCase.isOriginating() && sessionCase != SessionCase.ORIGINATING_CDIV ? Party.CALLER : Party.CALLEE;
    }

    /** The P-Served-User value (RFC 5502, RFC 8498). */
    String servedUser() {
        String side = sessionCase == SessionCase.ORIGINATING_CDIV
                ? ";orig-cdiv"
                : sessionCase.isOriginating() ? ";sescase=orig" : ";sescase=term";
        return id().bracketed() + side + (registered ? ";regstate=reg" : ";regstate=unreg");
    }
}
