package waypost.admin.api;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.service.Actions;
import waypost.admin.service.Services;

/** Registrations, calls, presence, traces and call records. */
record LiveRoutes(Services services) {

    private record Verdict(@Nullable String decision) {}

    void addTo(Router router) {
        router.on(
                        "GET",
                        "/api/v1/registrations",
                        list((text, paging) -> services.views().devices(text, paging)))
                .on("DELETE", "/api/v1/registrations/{privateId}", Api.change(services, LiveRoutes::deregister))
                .on(
                        "GET",
                        "/api/v1/calls",
                        list((text, paging) -> services.views().calls().page(text, paging)))
                .on(
                        "DELETE",
                        "/api/v1/calls/{callId}",
                        Api.change(services, (actions, request) -> actions.release(request.part("callId"))))
                .on("GET", "/api/v1/media-authorizations", this::authorizations)
                .on(
                        "GET",
                        "/api/v1/presence",
                        list((text, paging) -> services.views().presentities(text, paging)))
                .on(
                        "GET",
                        "/api/v1/presence/{publicId}",
                        request -> Reply.json(services.views().presenceOf(request.part("publicId"))))
                .on(
                        "PUT",
                        "/api/v1/presence/{publicId}/watchers/{watcherUri}",
                        Api.change(services, LiveRoutes::decide))
                .on("GET", "/api/v1/traces", this::traces)
                .on(
                        "GET",
                        "/api/v1/call-records",
                        request -> Reply.json(services.traces().records().page(request.query(), Api.paging(request))))
                .on(
                        "GET",
                        "/api/v1/exports/call-records",
                        request -> services.traces().records().csv(request.query()));
    }

    private static Function<Request, Reply> list(BiFunction<String, Paging, Paging.Page<?>> search) {
        return request -> Reply.json(search.apply(request.query().text("q"), Api.paging(request)));
    }

    private static void deregister(Actions actions, Request request) {
        actions.deregister(request.part("privateId"), request.query().text("contact"));
    }

    private static void decide(Actions actions, Request request) {
        String decision = Objects.requireNonNullElse(request.json(Verdict.class).decision(), "");
        actions.decide(request.part("publicId"), request.part("watcherUri"), decision);
    }

    private Reply authorizations(Request request) {
        return Reply.json(
                services.views().calls().authorizations(request.query().callId(), Api.paging(request)));
    }

    private Reply traces(Request request) {
        Fields query = request.query();
        return query.all("callId").isEmpty()
                ? Reply.json(Api.paging(request).slice(services.traces().search(query)))
                : services.downloads().trace(query);
    }
}
