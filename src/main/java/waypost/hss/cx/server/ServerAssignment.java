package waypost.hss.cx.server;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.Result;
import waypost.diameter.peer.IncomingRequest;
import waypost.diameter.peer.RequestHandler;
import waypost.diameter.peer.Target;
import waypost.hss.Location;
import waypost.hss.Subscription;
import waypost.hss.cx.Cx;
import waypost.hss.cx.UserDataXml;
import waypost.ifc.FilterCriteria;

/**
 * Answers a SAR (TS 29.228 6.1.2.1). Only a registration is stored: an S-CSCF that serves a user who is not registered
 * gets the profile, and the next LIR may choose another.
 *
 * @param pending the S-CSCF that is authenticating each user
 */
record ServerAssignment(
        Users users, Map<String, String> pending, ScscfRoutes routes, Pushes pushes, FilterCriteria defaults)
        implements RequestHandler {
    @Override
    public CompletableFuture<List<Avp>> answer(IncomingRequest request) {
        Avps avps = request.avps();
        String server = Users.serverIn(avps);
        Cx.Assignment type = avps.require(Cx.SERVER_ASSIGNMENT_TYPE).choice(Cx.Assignment.class);
        boolean wantsData = avps.number(Cx.USER_DATA_ALREADY_AVAILABLE, 0) == 0;
        if (type == Cx.Assignment.REGISTRATION || type == Cx.Assignment.RE_REGISTRATION) {
            return users.admit(avps).thenCompose(location -> register(location, server, request.sender(), wantsData));
        }
        return users.byEitherIdentity(avps).thenCompose(location -> {
            Subscription user = location.user().subscription();
            return switch (type) {
                case NO_ASSIGNMENT -> {
                    if (!server.equals(location.server())) {
                        throw new DiameterFault(
                                Result.UNABLE_TO_COMPLY, user.privateId() + " is not registered at " + server + ".");
                    }
                    yield CompletableFuture.completedFuture(answer(Result.SUCCESS, user, wantsData));
                }
                case UNREGISTERED_USER -> CompletableFuture.completedFuture(answer(Result.SUCCESS, user, wantsData));
                case AUTHENTICATION_FAILURE, AUTHENTICATION_TIMEOUT -> {
                    pending.remove(user.privateId(), server);
                    yield CompletableFuture.completedFuture(answer(Result.SUCCESS, user, false));
                }
                case TIMEOUT_DEREGISTRATION_STORE_SERVER_NAME, USER_DEREGISTRATION_STORE_SERVER_NAME ->
                    deregister(user, server, Cx.SERVER_NAME_NOT_STORED);
                default -> deregister(user, server, Result.SUCCESS);
            };
        });
    }

    /** Any S-CSCF may take a user over, with no MAR, as one of ours does when its neighbour has died. */
    private CompletableFuture<List<Avp>> register(Location location, String server, Target sender, boolean wantsData) {
        Subscription user = location.user().subscription();
        String former = location.server();
        pending.remove(user.privateId(), server);
        return CompletableFuture.allOf(routes.learn(server, sender), users.hss().assign(user.privateId(), server))
                .thenCompose(stored -> {
                    if (former != null && !former.equals(server)) {
                        pushes.terminate(
                                former, user, Cx.Termination.NEW_SERVER_ASSIGNED, "Another S-CSCF serves the user");
                    }
                    // A change that came during the write found no S-CSCF to push to, so the answer must carry it.
                    return users.locate(Cx.PUBLIC_IDENTITY.of(
                            location.user().identity().id().text()));
                })
                .thenApply(now -> answer(Result.SUCCESS, now.user().subscription(), wantsData));
    }

    private CompletableFuture<List<Avp>> deregister(Subscription user, String server, Result result) {
        pending.remove(user.privateId(), server);
        return users.hss().unassign(user.privateId(), server).thenApply(stored -> answer(result, user, false));
    }

    private List<Avp> answer(Result result, Subscription user, boolean withData) {
        Avp name = Base.USER_NAME.of(user.privateId());
        return withData
                ? List.of(result.avp(), name, Cx.USER_DATA.of(UserDataXml.write(user, defaults)))
                : List.of(result.avp(), name);
    }
}
