package waypost.hss.cx.client;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import waypost.diameter.Avp;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.Result;
import waypost.diameter.peer.IncomingRequest;
import waypost.diameter.peer.Tracing;
import waypost.hss.HssListener;
import waypost.hss.HssSettings;
import waypost.hss.Subscription;
import waypost.hss.cx.Cx;
import waypost.net.Cause;
import waypost.proxy.RoleName;

/** Answers what the HSS asks of an S-CSCF: RTR and PPR (TS 29.228 6.1.3 and 6.2.2). */
final class HssRequests {
    /** How long another S-CSCF on this database may take to store the registration that it has taken over. */
    private static final Duration TAKEOVER = Duration.ofSeconds(5);

    private static final List<Avp> SUCCESS = List.of(Result.SUCCESS.avp());

    private final CxClient client;

    HssRequests(CxClient client) {
        this.client = client;
    }

    /** The answer waits until the profile is off the disk, so a crash cannot bring the registration back. */
    CompletableFuture<List<Avp>> terminate(IncomingRequest request) {
        Optional<StoredProfile> held = subjectOf(request);
        Cx.Termination reason = request.avps()
                .require(Cx.DEREGISTRATION_REASON)
                .members()
                .require(Cx.REASON_CODE)
                .choice(Cx.Termination.class);
        // The reason may be a new password.
        client.challengedWith.invalidateAll();
        if (held.isEmpty()) {
            return CompletableFuture.completedFuture(SUCCESS);
        }
        if (reason == Cx.Termination.NEW_SERVER_ASSIGNED && client.sharesDatabase) {
            client.scheduler.after(TAKEOVER, () -> endUnlessMoved(held.get().privateId()));
            return CompletableFuture.completedFuture(SUCCESS);
        }
        return end(held.get(), reason).thenApply(done -> SUCCESS);
    }

    CompletableFuture<List<Avp>> pushProfile(IncomingRequest request) {
        StoredProfile held = subjectOf(request)
                .orElseThrow(() -> new DiameterFault(Cx.USER_UNKNOWN, "The user is not registered here."));
        String userData = request.avps().text(Cx.USER_DATA);
        if (userData.isEmpty()) {
            return CompletableFuture.completedFuture(SUCCESS);
        }
        Subscription user;
        try {
            user = client.xml.read(userData, held.privateId());
        } catch (IllegalArgumentException e) {
            throw new DiameterFault(
                    Cx.NOT_SUPPORTED_USER_DATA, "The User-Data cannot be read: " + e.getMessage() + ".");
        }
        if (!user.privateId().equals(held.privateId())) {
            throw new DiameterFault(
                    Cx.NOT_SUPPORTED_USER_DATA, "The User-Data is not that of " + held.privateId() + ".");
        }
        StoredProfile changed = new StoredProfile(user, held.userName(), held.registeredAs(), held.server());
        client.profiles.put(changed, userData);
        client.profileChanged(changed.user());
        return client.profiles.stored(held.privateId()).thenApply(done -> SUCCESS);
    }

    private void endUnlessMoved(String privateId) {
        StoredProfile now = client.profiles.get(privateId);
        if (now != null && now.server().equals(client.server)) {
            var unused = end(now, Cx.Termination.NEW_SERVER_ASSIGNED);
        }
    }

    private CompletableFuture<Void> end(StoredProfile profile, Cx.Termination reason) {
        CompletableFuture<Void> removed = client.profiles.remove(profile);
        HssListener.Reason why = reason == Cx.Termination.PERMANENT_TERMINATION
                ? HssListener.Reason.DELETED
                : HssListener.Reason.REASSIGNED;
        client.listeners.forEach(listener -> listener.terminated(profile.user(), why));
        return removed;
    }

    private Optional<StoredProfile> subjectOf(IncomingRequest request) {
        String name = request.avps().require(Base.USER_NAME).text();
        request.trace(new Tracing(request.sessionId(), client.lanes.apply(RoleName.SCSCF), name), "HSS");
        if (!client.diameter.isSenderOf(request)) {
            throw new DiameterFault(
                    Result.AUTHORIZATION_REJECTED,
                    Cause.of("not-the-hss", request.sender().name() + " is not this node's HSS.")
                            .fixAt(Cause.Place.SETTING, HssSettings.DIAMETER.key()));
        }
        return Optional.ofNullable(client.profiles.get(name))
                .or(() -> request.avps().all(Cx.PUBLIC_IDENTITY).stream()
                        .flatMap(identity ->
                                client.profiles.holdersOf(Cx.identityIn(identity, client.names.identities())))
                        .map(holder -> client.profiles.get(holder.subscription().privateId()))
                        .filter(held -> held != null && Names.areSame(held.privateId(), name))
                        .findFirst());
    }
}
