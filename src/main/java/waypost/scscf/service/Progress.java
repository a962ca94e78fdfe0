package waypost.scscf.service;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Leg;
import waypost.dialog.Party;
import waypost.dialog.ServedContact;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.ifc.SessionCase;

/**
 * How far a request has come through its served user's criteria.
 *
 * @param next the index of the first criterion not yet evaluated
 * @param visits how many application servers it has been sent to
 * @param leg of the present pass through the S-CSCF, if the request forms a dialog
 */
record Progress(
        UserProfile user,
        SessionCase sessionCase,
        boolean registered,
        int next,
        int visits,
        @Nullable Leg leg) {
    static Progress originating(UserProfile user, boolean registered) {
        return new Progress(
                user,
                registered ? SessionCase.ORIGINATING : SessionCase.ORIGINATING_UNREGISTERED,
                registered,
                0,
                0,
                null);
    }

    static Progress terminating(UserProfile user, boolean registered) {
        return new Progress(
                user,
                registered ? SessionCase.TERMINATING_REGISTERED : SessionCase.TERMINATING_UNREGISTERED,
                registered,
                0,
                0,
                null);
    }

    Progress afterVisiting(int criterion) {
        return new Progress(user, sessionCase, registered, criterion + 1, visits + 1, leg);
    }

    Progress diverted() {
        return new Progress(user, SessionCase.ORIGINATING_CDIV, registered, 0, visits, leg);
    }

    Progress on(@Nullable Leg pass) {
        return new Progress(user, sessionCase, registered, next, visits, pass);
    }

    /** Notes that one of the user's contacts is the served party of this pass. */
    void servedBy(String bindingId) {
        if (leg != null) {
            leg.serve(new ServedContact(bindingId, id().text()));
        }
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
