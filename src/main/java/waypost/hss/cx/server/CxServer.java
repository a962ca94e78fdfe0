package waypost.hss.cx.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Command;
import waypost.diameter.DiameterFault;
import waypost.diameter.Result;
import waypost.diameter.peer.DiameterNode;
import waypost.diameter.peer.DiameterSettings;
import waypost.diameter.peer.IncomingRequest;
import waypost.diameter.peer.RequestHandler;
import waypost.diameter.peer.Tracing;
import waypost.hss.Hss;
import waypost.hss.Subscribers;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.cx.Cx;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.Criterion;
import waypost.ifc.FilterCriteria;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.storage.Database;
import waypost.trace.Lane;

/** Serves Cx from this node's subscribers. This class answers an I-CSCF's UAR and LIR (TS 29.228 6.1.1 and 6.1.4). */
public final class CxServer {
    /** How long a challenge may go unanswered (reg-await-auth, TS 24.229 7.8). */
    private static final Duration AUTHENTICATION_PENDING = Duration.ofMinutes(4);

    private static final int MOST_PENDING = 100_000;

    private final Users users;
    private final FilterCriteria defaults;
    private final Lane lane;

    /** The S-CSCF that has challenged each user, and so must get the answer. No MAR changes a stored assignment. */
    private final Cache<String, String> pending = Caffeine.newBuilder()
            .maximumSize(MOST_PENDING)
            .expireAfterWrite(AUTHENTICATION_PENDING)
            .executor(Runnable::run)
            .build();

    private CxServer(Users users, FilterCriteria defaults, Lane lane) {
        this.users = users;
        this.defaults = defaults;
        this.lane = lane;
    }

    /** Makes a node an HSS. A subscriber with no criteria is given the defaults. */
    public static void install(
            DiameterNode stack,
            Node node,
            Hss hss,
            Subscribers subscribers,
            Identities identities,
            Database database,
            FilterCriteria defaults) {
        Users users = new Users(hss, subscribers, identities);
        CxServer server = new CxServer(users, defaults, node.lane(RoleName.HSS));
        ScscfRoutes routes = new ScscfRoutes(database);
        Pushes pushes = new Pushes(
                stack.client(Cx.APPLICATION, "S-CSCF", List.of(), DiameterSettings.PEERS.key()),
                routes,
                node,
                defaults,
                users::scscfOf);
        hss.listen(pushes);
        stack.onOpen(peer -> pushes.onPeerOpen());
        server.handle(stack, Cx.USER_AUTHORIZATION, "I-CSCF", server::authorize);
        server.handle(stack, Cx.LOCATION_INFO, "I-CSCF", server::locate);
        server.handle(stack, Cx.MULTIMEDIA_AUTH, "S-CSCF", new MultimediaAuth(users, server.pending.asMap()));
        server.handle(
                stack,
                Cx.SERVER_ASSIGNMENT,
                "S-CSCF",
                new ServerAssignment(users, server.pending.asMap(), routes, pushes, defaults));
    }

    private void handle(DiameterNode stack, Command command, String asker, RequestHandler handler) {
        stack.handle(Cx.APPLICATION, command, request -> {
            request.trace(new Tracing(request.sessionId(), lane, request.avps().text(Cx.PUBLIC_IDENTITY)), asker);
            return handler.answer(request)
                    .exceptionallyCompose(failure -> CompletableFuture.failedFuture(
                            failure.getCause() instanceof Refusal refusal ? faultOf(refusal) : failure));
        });
    }

    /** Which networks may be visited is left to the I-CSCF. */
    private CompletableFuture<List<Avp>> authorize(IncomingRequest request) {
        Avps avps = request.avps();
        avps.require(Cx.VISITED_NETWORK_IDENTIFIER);
        Cx.Authorization type = avps.find(Cx.USER_AUTHORIZATION_TYPE)
                .map(avp -> avp.choice(Cx.Authorization.class))
                .orElse(Cx.Authorization.REGISTRATION);
        return users.admit(avps).thenApply(location -> {
            Subscription user = location.user().subscription();
            String server = pending.asMap().getOrDefault(user.privateId(), location.server());
            if (type == Cx.Authorization.REGISTRATION_AND_CAPABILITIES) {
                return withCapabilities(Result.SUCCESS, user);
            }
            if (server != null) {
                return List.of(
                        (type == Cx.Authorization.REGISTRATION ? Cx.SUBSEQUENT_REGISTRATION : Result.SUCCESS).avp(),
                        Cx.SERVER_NAME.of(server));
            }
            if (type == Cx.Authorization.DE_REGISTRATION) {
                throw notRegistered(location.user());
            }
            return withCapabilities(Cx.FIRST_REGISTRATION, user);
        });
    }

    private CompletableFuture<List<Avp>> locate(IncomingRequest request) {
        boolean isOriginating = request.avps().find(Cx.ORIGINATING_REQUEST).isPresent();
        return users.locate(request.avps().require(Cx.PUBLIC_IDENTITY)).thenApply(location -> {
            UserProfile user = location.user();
            String host = isOriginating ? null : user.subscription().applicationServer();
            String server = host != null ? host : location.server();
            if (server != null && !user.subscription().barred()) {
                return List.of(Result.SUCCESS.avp(), Cx.SERVER_NAME.of(server));
            }
            boolean hasServices = Objects.requireNonNullElse(user.identity().criteria(), defaults).criteria().stream()
                    .anyMatch(criterion -> criterion.part() != Criterion.Part.REGISTERED);
            if (!hasServices && !isOriginating) {
                throw notRegistered(user);
            }
            return withCapabilities(Cx.UNREGISTERED_SERVICE, user.subscription());
        });
    }

    private static List<Avp> withCapabilities(Result result, Subscription user) {
        List<Avp> members = Stream.concat(
                        user.capabilities().mandatory().stream().map(number -> Cx.MANDATORY_CAPABILITY.of(number)),
                        user.capabilities().optional().stream().map(number -> Cx.OPTIONAL_CAPABILITY.of(number)))
                .toList();
        return members.isEmpty() ? List.of(result.avp()) : List.of(result.avp(), Cx.SERVER_CAPABILITIES.of(members));
    }

    private static DiameterFault notRegistered(UserProfile user) {
        PublicId id = user.identity().id();
        return new DiameterFault(
                Cx.IDENTITY_NOT_REGISTERED,
                Cause.of("not-registered", id + " is not registered.").fixAt(Cause.Place.SUBSCRIBER, id.text()));
    }

    private static DiameterFault faultOf(Refusal refusal) {
        Result result = switch (refusal.failure().code()) {
            case "unknown-user" -> Cx.USER_UNKNOWN;
            case "identities-do-not-match" -> Cx.IDENTITIES_DONT_MATCH;
            case "wrong-sim-keys" -> Result.AUTHENTICATION_REJECTED;
            default ->
                refusal.status() == 403
                        ? Result.AUTHORIZATION_REJECTED
                        : DiameterFault.of(refusal).result();
        };
        return new DiameterFault(result, refusal.failure());
    }
}
