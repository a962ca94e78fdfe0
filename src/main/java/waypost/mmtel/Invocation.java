package waypost.mmtel;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscription;
import waypost.identity.PublicId;
import waypost.ifc.Situation;
import waypost.mmtel.call.IdentityPrefix;
import waypost.mmtel.codes.ServiceCode;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.users.RouteHints;
import waypost.mmtel.users.Users;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * Decides at Waypost's own S-CSCF whether a request needs this server, so that a user with no active service costs a call
 * no hop.
 */
public record Invocation(SimservsStore store, Predicate<Subscription> isRoaming, Predicate<Subscription> isInCall) {
    /** The Route entry that takes the request to the server, or null if the server would only pass it on. */
    public @Nullable Uri entryFor(Uri server, Subscription user, Situation situation) {
        SipRequest request = situation.request();
        if (!request.is(Methods.INVITE) && !request.is(Methods.SUBSCRIBE)) {
            return server;
        }
        String owner = store.ownerAmong(Users.identitiesOf(user));
        Simservs services = store.of(owner);
        boolean waits = !situation.sessionCase().isOriginating()
                && services.waiting() != Simservs.Waiting.LEFT_TO_PHONE
                && isInCall.test(user);
        // The server of a public service identity, such as a mailbox, has events of its own.
        boolean isNeeded =
                request.is(Methods.SUBSCRIBE) ? user.applicationServer() == null : waits || actsOn(situation, services);
        if (!isNeeded) {
            return null;
        }
        PublicId number = user.telId();
        return new RouteHints(owner, number == null ? "" : number.text(), isRoaming.test(user), waits).addTo(server);
    }

    /** The server holds a diverted call to its user's outgoing barring before it diverts it. */
    private static boolean actsOn(Situation situation, Simservs services) {
        return switch (situation.sessionCase()) {
            case ORIGINATING, ORIGINATING_UNREGISTERED ->
                services.actsOnOutgoingCalls() || isCode(situation.request().uri());
            case TERMINATING_REGISTERED, TERMINATING_UNREGISTERED -> services.actsOnIncomingCalls();
            case ORIGINATING_CDIV -> false;
        };
    }

    private static boolean isCode(Uri dialled) {
        boolean mayBe =
                !dialled.user().isEmpty() && "*#%".indexOf(dialled.user().charAt(0)) >= 0;
        return mayBe && (ServiceCode.of(dialled) != null || IdentityPrefix.of(dialled) != null);
    }
}
