package waypost.hss;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.proxy.RoleName;
import waypost.sip.SipRequest;

/**
 * What a CSCF asks of an HSS. Any form of a subscriber's number finds that subscriber. Answers about registered users
 * come from memory, as completed futures. A failure is a {@link Refusal} that the caller may pass on as it is.
 */
public interface Hss {
    /** Why a registration has ended. */
    enum Ending {
        BY_USER,
        EXPIRED,
        BY_NETWORK
    }

    /** This HSS as one role sees it for one request. An outside HSS draws its exchanges in that request's ladder. */
    default Hss askedBy(RoleName role, SipRequest request) {
        return this;
    }

    /**
     * User authorization (UAR): where a REGISTER should go. Refuses an unknown or barred subscriber with 403.
     *
     * @param userName from the credentials, with or without its domain; null if the REGISTER has none
     */
    CompletableFuture<Location> authorize(PublicId id, @Nullable String userName);

    /**
     * Whom a REGISTER claims to be from, at the S-CSCF. Of a first registration, an outside HSS knows only the claim,
     * and gives the rest at {@link #register}.
     */
    default CompletableFuture<UserProfile> claimant(PublicId id, @Nullable String userName) {
        return authorize(id, userName).thenApply(Location::user);
    }

    /** The user data of a claimant who has been authenticated, and is about to bind a contact (SAR). */
    default CompletableFuture<UserProfile> register(UserProfile claimant) {
        return CompletableFuture.completedFuture(claimant);
    }

    /**
     * Multimedia authentication (MAR). An AKA vector is fresh, and its sequence number stored, at each call; so keep
     * it until the phone answers. Refuses like {@link #authorize}, and with 403 for an AUTS that does not verify.
     */
    CompletableFuture<AuthVector> vector(PublicId id, @Nullable String userName, AuthVector.@Nullable Resync resync);

    /** The digest hashes alone, which uses up no AKA vector. Empty for an unknown or barred user, or no password. */
    CompletableFuture<Optional<AuthVector.Digest>> digest(PublicId id);

    /**
     * Server assignment (SAR) at registration. It completes once stored, and at once if nothing changes. To share one
     * commit, start the write of the bindings before awaiting this.
     *
     * @param server the S-CSCF's URI
     */
    CompletableFuture<Void> assign(String privateId, String server);

    /** Server assignment (SAR) at the end of a registration. It changes nothing if another S-CSCF has taken over. */
    CompletableFuture<Void> unassign(String privateId, String server);

    /** The same, saying why, and under which Call-ID the user had registered. */
    default CompletableFuture<Void> unassign(String privateId, String server, Ending why, @Nullable String callId) {
        return unassign(privateId, server);
    }

    /** The user data for a stored registration; empty if it is void. It never waits for a peer or for the SIP thread. */
    default CompletableFuture<Optional<Subscription>> registered(String privateId, PublicId id) {
        return profile(id)
                .thenApply(profile -> profile.map(UserProfile::subscription)
                        .filter(user -> user.privateId().equals(privateId) && !user.barred()));
    }

    /** Like {@link #profile}, for the S-CSCF that a request has been routed to, which may ask an outside HSS for more. */
    default CompletableFuture<Optional<UserProfile>> serve(PublicId id) {
        return profile(id);
    }

    /** The user data of an identity, registered or not, barred or not; empty if it is unknown. */
    CompletableFuture<Optional<UserProfile>> profile(PublicId id);

    /** Location (LIR): where a request for an identity should go; empty if it is unknown. */
    CompletableFuture<Optional<Location>> locate(PublicId id);

    /**
     * A short mark of a subscriber's present secrets, to keep with what they proved. Empty if this HSS cannot say, and
     * only pushes {@link HssListener.Reason#CREDENTIALS_CHANGED}.
     */
    default String secretsMark(String privateId) {
        return "";
    }

    /** Whether no secret behind a {@link #secretsMark} has been replaced or removed since. An empty mark holds. */
    default boolean stillHolds(String privateId, String secretsMark) {
        return true;
    }

    /** Asks for the pushes about registered subscribers. Call it at start-up. */
    void listen(HssListener listener);
}
