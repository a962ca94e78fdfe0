package waypost.hss.cx.client;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.diameter.Avp;
import waypost.diameter.Base;
import waypost.diameter.peer.DiameterClient;
import waypost.hss.Capabilities;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.cx.Cx;
import waypost.hss.cx.UserDataXml;
import waypost.identity.PublicId;
import waypost.sip.SipText;

/** Tells the HSS whom this S-CSCF serves, by SAR (TS 29.228 6.1.2), and keeps the profiles that it gives in return. */
final class ServerAssignments {
    private static final Logger LOG = LoggerFactory.getLogger(ServerAssignments.class);

    /** Long enough for the services of one request. No HSS pushes a change to a user who is not registered. */
    private static final Duration UNREGISTERED_LIFETIME = Duration.ofSeconds(2);

    private static final int MOST_UNREGISTERED = 10_000;

    private final StoredProfiles profiles;
    private final UserDataXml xml;
    private final Names names;
    private final String server;
    private final Consumer<Subscription> onChange;
    private final Cache<PublicId, UserProfile> unregistered = Caffeine.newBuilder()
            .maximumSize(MOST_UNREGISTERED)
            .expireAfterWrite(UNREGISTERED_LIFETIME)
            .executor(Runnable::run)
            .build();

    ServerAssignments(
            StoredProfiles profiles, UserDataXml xml, Names names, String server, Consumer<Subscription> onChange) {
        this.profiles = profiles;
        this.xml = xml;
        this.names = names;
        this.server = server;
        this.onChange = onChange;
    }

    /** The profile is fetched at every registration, since neither Open5GS nor PyHSS pushes a change. */
    CompletableFuture<UserProfile> register(CxChannel hss, UserProfile claimant, String userName) {
        PublicId id = claimant.identity().id();
        boolean isKnown = profiles.get(claimant.subscription().privateId()) != null;
        return send(
                        hss,
                        userName,
                        id,
                        body(server, isKnown ? Cx.Assignment.RE_REGISTRATION : Cx.Assignment.REGISTRATION, false))
                .thenApply(CxChannel.reading(answer -> {
                    if (!answer.result().isSuccess()) {
                        throw HssRefusals.of(answer, userName, id);
                    }
                    String userData = answer.avps().require(Cx.USER_DATA).text();
                    StoredProfile profile = new StoredProfile(read(answer, userData, userName), userName, id, server);
                    UserProfile user = admitted(profile, answer.from().name());
                    StoredProfile before = profiles.get(profile.privateId());
                    profiles.put(profile, userData);
                    if (before != null && !before.user().equals(profile.user())) {
                        onChange.accept(profile.user());
                    }
                    return user;
                }));
    }

    /** PyHSS authenticates by the private identity and gives the profile of the public one, whoever's that is. */
    private UserProfile admitted(StoredProfile profile, String hss) {
        String name = SipText.excerpt(profile.userName());
        PublicId id = profile.registeredAs();
        UserProfile user = names.find(profile.user(), id)
                .filter(found -> Names.areSame(profile.privateId(), profile.userName()))
                .orElseThrow(() -> HssRefusals.refusal(
                        403,
                        "identities-do-not-match",
                        "The phone signs in as " + name + ", but the profile from the HSS " + hss + " does not give "
                                + id + " to that subscriber."));
        if (profile.user().usableIds().isEmpty()) {
            throw HssRefusals.refusal(
                    403,
                    "subscriber-barred",
                    "Every identity of " + name + " is barred in the profile from the HSS " + hss
                            + ". Give the subscriber a number there.");
        }
        return user;
    }

    /** After a takeover, or a change of this node's address. Should the SAR fail, the next refresh makes up for it. */
    void moveHere(CxChannel hss, StoredProfile profile) {
        var unused = tell(hss, profiles.move(profile, server), Cx.Assignment.RE_REGISTRATION);
    }

    /** A registration ends whether or not the HSS hears of it: its S-CSCF then refuses what still arrives. */
    CompletableFuture<Void> deregister(CxChannel hss, StoredProfile profile, Cx.Assignment type) {
        return CompletableFuture.allOf(profiles.remove(profile), tell(hss, profile, type));
    }

    /** The profile of a user who is not registered, or the default one if the HSS gives none, as Open5GS does. */
    CompletableFuture<Optional<UserProfile>> serveUnregistered(CxChannel hss, PublicId id) {
        return hss.sendForEach(
                        Cx.SERVER_ASSIGNMENT,
                        names.spellingsOf(id),
                        body(server, Cx.Assignment.UNREGISTERED_USER, false))
                .thenApply(CxChannel.reading(answer -> {
                    if (answer.result().equals(Cx.USER_UNKNOWN)) {
                        return Optional.empty();
                    }
                    // The default profile must not stand in for one that may bar the user.
                    if (!answer.result().isSuccess() && !HssRefusals.mayMeanUnknown(answer.result())) {
                        throw HssRefusals.of(answer, Cx.derivedName(id), id);
                    }
                    UserProfile user = answer.avps()
                            .find(Cx.USER_DATA)
                            .filter(data -> answer.result().isSuccess())
                            .map(data -> read(answer, data.text(), id.text()))
                            .map(subscription ->
                                    names.find(subscription, id).orElseGet(() -> byWildcard(subscription, id)))
                            .orElseGet(() -> Names.bare(id.text(), id, Capabilities.NONE));
                    unregistered.put(id, user);
                    return Optional.of(user);
                }));
    }

    Optional<UserProfile> latelyServed(PublicId id) {
        return Optional.ofNullable(unregistered.getIfPresent(id));
    }

    /** The HSS has matched the identity to one that the profile lists, so it is treated as the first of those. */
    private static UserProfile byWildcard(Subscription user, PublicId id) {
        PublicIdentity listed = user.identities().get(0);
        return new UserProfile(user, new PublicIdentity(id, listed.barred(), listed.criteria()));
    }

    private Subscription read(DiameterClient.Answer answer, String userData, String unnamed) {
        try {
            return xml.read(userData, unnamed);
        } catch (IllegalArgumentException e) {
            throw HssRefusals.unusable(answer, "Its User-Data cannot be read: " + e.getMessage() + ".");
        }
    }

    private CompletableFuture<Void> tell(CxChannel hss, StoredProfile profile, Cx.Assignment type) {
        return send(hss, profile.userName(), profile.registeredAs(), body(profile.server(), type, true))
                .handle((answer, failure) -> {
                    LOG.debug(
                            "A SAR of type {} for {} ended with {}",
                            type,
                            profile.privateId(),
                            failure == null ? answer.outcome() : failure);
                    return null;
                });
    }

    private static CompletableFuture<DiameterClient.Answer> send(
            CxChannel hss, String userName, PublicId id, List<Avp> body) {
        List<Avp> pair = List.of(Base.USER_NAME.of(userName), Cx.PUBLIC_IDENTITY.of(id.text()));
        return hss.send(
                Cx.SERVER_ASSIGNMENT,
                id.text(),
                Stream.concat(pair.stream(), body.stream()).toList());
    }

    private static List<Avp> body(String server, Cx.Assignment type, boolean hasUserData) {
        return List.of(
                Cx.SERVER_NAME.of(server),
                Cx.SERVER_ASSIGNMENT_TYPE.of(type),
                Cx.USER_DATA_ALREADY_AVAILABLE.of(hasUserData ? 1 : 0));
    }
}
