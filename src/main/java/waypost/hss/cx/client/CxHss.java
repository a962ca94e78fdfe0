package waypost.hss.cx.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;
import waypost.hss.Capabilities;
import waypost.hss.Hss;
import waypost.hss.HssListener;
import waypost.hss.Location;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.cx.Cx;
import waypost.identity.Identities;
import waypost.identity.Imsi;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.RoleName;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/** An outside HSS, as one role sees it for one request. Registered users are answered for from their stored profiles. */
final class CxHss implements Hss {
    private final CxClient client;
    private final StoredProfiles profiles;
    private final RoleName role;
    private final @Nullable SipRequest request;

    /** What came of asking for a password, so that the challenge which follows needs no second MAR. */
    private @Nullable CompletableFuture<AuthVector> fetched;

    CxHss(CxClient client, RoleName role, @Nullable SipRequest request) {
        this.client = client;
        this.profiles = client.profiles;
        this.role = role;
        this.request = request;
    }

    @Override
    public Hss askedBy(RoleName asker, SipRequest cause) {
        return new CxHss(client, asker, cause);
    }

    /** Never skipped, even for a known user: Open5GS takes a MAR or SAR only after a UAR. */
    @Override
    public CompletableFuture<Location> authorize(PublicId id, @Nullable String userName) {
        return client.locations.authorize(channel(), id, nameFor(id, userName), request);
    }

    @Override
    public CompletableFuture<UserProfile> claimant(PublicId id, @Nullable String userName) {
        String name = nameFor(id, userName);
        return CompletableFuture.completedFuture(profiles.holdersOf(id)
                .filter(holder -> Names.areSame(holder.subscription().privateId(), name))
                .findFirst()
                .orElseGet(() -> unconfirmed(name, id)));
    }

    /** The identity counts as barred until a SAR shows it to be the claimant's, so a mere removal or query gains nothing by it. */
    private UserProfile unconfirmed(String name, PublicId id) {
        String privateId = name.contains("@")
                ? name
                : name + "@" + client.names.identities().homeDomain();
        PublicIdentity claimed = new PublicIdentity(id, true, null);
        StoredProfile held = profiles.get(privateId);
        return held == null ? Names.bare(privateId, claimed, Capabilities.NONE) : new UserProfile(held.user(), claimed);
    }

    @Override
    public CompletableFuture<AuthVector> vector(
            PublicId id, @Nullable String userName, AuthVector.@Nullable Resync resync) {
        String name = nameFor(id, userName);
        if (resync != null) {
            return new Vectors(channel(), id, name, client.server).resynchronise(resync);
        }
        return fetched != null
                ? fetched
                : challenge(id, name, credentials().map(CxHss::schemeFor).orElse(Cx.UNKNOWN));
    }

    private static String schemeFor(Credentials given) {
        if (given.param("algorithm").isEmpty()) {
            return Imsi.temporaryIdOf(given.username()).isPresent() ? Cx.AKA : Cx.UNKNOWN;
        }
        return given.algorithm() == DigestAlgorithm.AKA_V1_MD5 ? Cx.AKA : Cx.SIP_DIGEST;
    }

    private CompletableFuture<AuthVector> challenge(PublicId id, String name, String scheme) {
        return new Vectors(channel(), id, name, client.server).fetch(scheme).thenApply(vector -> {
            if (vector instanceof AuthVector.Digest) {
                client.challengedWith.put(List.of(name, id.text()), vector);
            }
            return vector;
        });
    }

    /** The hash that a challenge was made with, if this REGISTER answers it promptly, and else a fresh one. */
    private CompletableFuture<AuthVector> hashForRegister(PublicId id) {
        String name = nameFor(id, claimedName());
        if (credentials().filter(Credentials::answersChallenge).isEmpty()) {
            return challenge(id, name, Cx.SIP_DIGEST);
        }
        AuthVector kept = client.challengedWith.asMap().remove(List.of(name, id.text()));
        return kept != null
                ? CompletableFuture.completedFuture(kept)
                : new Vectors(channel(), id, name, client.server).fetch(Cx.SIP_DIGEST);
    }

    /** A MAR tells the HSS that the user is registering here, so outside a REGISTER it is sent only for one who has. */
    @Override
    public CompletableFuture<Optional<AuthVector.Digest>> digest(PublicId id) {
        Optional<StoredProfile> held = holderOf(id);
        CompletableFuture<AuthVector> vector;
        if (request != null && request.is(Methods.REGISTER)) {
            vector = hashForRegister(id);
            fetched = vector;
        } else if (held.isPresent()) {
            vector = new Vectors(
                            channel(),
                            held.get().registeredAs(),
                            held.get().userName(),
                            held.get().server())
                    .fetch(Cx.SIP_DIGEST);
        } else {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        return vector.thenApply(
                given -> given instanceof AuthVector.Digest hash ? Optional.of(hash) : Optional.empty());
    }

    @Override
    public CompletableFuture<UserProfile> register(UserProfile claimant) {
        return client.assignments.register(
                channel(), claimant, nameFor(claimant.identity().id(), claimedName()));
    }

    @Override
    public CompletableFuture<Void> assign(String privateId, String server) {
        StoredProfile held = profiles.get(privateId);
        if (held == null) {
            return CompletableFuture.failedFuture(new Refusal(
                            503,
                            "registration-ended",
                            "The registration of " + privateId + " ended while it was being renewed.")
                    .with("Retry-After", "1"));
        }
        if (!held.server().equals(server)) {
            client.assignments.moveHere(channel(), held);
        }
        return profiles.stored(privateId);
    }

    @Override
    public CompletableFuture<Void> unassign(String privateId, String server) {
        return unassign(privateId, server, Ending.BY_USER, request == null ? null : request.callId());
    }

    /** After an RTR there is no profile, and the HSS expects no SAR. */
    @Override
    public CompletableFuture<Void> unassign(String privateId, String server, Ending why, @Nullable String callId) {
        StoredProfile held = profiles.get(privateId);
        Cx.Assignment type = switch (why) {
            case BY_USER -> Cx.Assignment.USER_DEREGISTRATION;
            case EXPIRED -> Cx.Assignment.TIMEOUT_DEREGISTRATION;
            case BY_NETWORK -> Cx.Assignment.ADMINISTRATIVE_DEREGISTRATION;
        };
        return held == null || !held.server().equals(server)
                ? CompletableFuture.completedFuture(null)
                : client.assignments.deregister(client.channel(role, callId), held, type);
    }

    /** Every SAR changes the HSS's state, so of a user who is not registered this finds out only whether they exist. */
    @Override
    public CompletableFuture<Optional<UserProfile>> profile(PublicId id) {
        Optional<UserProfile> known = known(id);
        Identities identities = client.names.identities();
        return known.isPresent() || !(id.isTel() || identities.isHome(id))
                ? CompletableFuture.completedFuture(known)
                : locate(id).thenApply(found -> found.map(Location::user));
    }

    @Override
    public CompletableFuture<Optional<UserProfile>> serve(PublicId id) {
        Optional<UserProfile> known = known(id);
        return known.isPresent()
                ? CompletableFuture.completedFuture(known)
                : client.assignments.serveUnregistered(channel(), id);
    }

    @Override
    public CompletableFuture<Optional<Subscription>> registered(String privateId, PublicId id) {
        StoredProfile held = profiles.get(privateId);
        CompletableFuture<Optional<StoredProfile>> found = held != null || !client.sharesDatabase
                ? CompletableFuture.completedFuture(Optional.ofNullable(held))
                : profiles.load(privateId);
        return found.thenApply(profile -> profile.map(StoredProfile::user));
    }

    @Override
    public CompletableFuture<Optional<Location>> locate(PublicId id) {
        Optional<Location> stored = profiles.find(id)
                .flatMap(user -> Optional.ofNullable(
                                profiles.get(user.subscription().privateId()))
                        .map(held -> new Location(user, held.server(), name())));
        return stored.isPresent()
                ? CompletableFuture.completedFuture(stored)
                : client.locations.locate(channel(), id, role == RoleName.ICSCF);
    }

    @Override
    public void listen(HssListener listener) {
        client.listeners.add(listener);
    }

    private String name() {
        return client.diameter.targets().get(0).name();
    }

    private CxChannel channel() {
        return client.channel(role, request == null ? null : request.callId());
    }

    private Optional<UserProfile> known(PublicId id) {
        return profiles.find(id).or(() -> client.assignments.latelyServed(id));
    }

    private Optional<StoredProfile> holderOf(PublicId id) {
        return profiles.find(id).map(user -> profiles.get(user.subscription().privateId()));
    }

    private String nameFor(PublicId id, @Nullable String userName) {
        return userName != null
                ? userName
                : holderOf(id).map(StoredProfile::userName).orElseGet(() -> Cx.derivedName(id));
    }

    private Optional<Credentials> credentials() {
        return Optional.ofNullable(request)
                .map(register ->
                        Credentials.in(register, client.names.identities().homeDomain()));
    }

    private @Nullable String claimedName() {
        return credentials().map(Credentials::claimedName).orElse(null);
    }
}
