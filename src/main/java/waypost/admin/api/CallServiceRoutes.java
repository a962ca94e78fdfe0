package waypost.admin.api;

import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.service.CallServiceAdmin;
import waypost.admin.service.Services;
import waypost.mmtel.CallSettings;

/** Forwarding, barring and their like. */
record CallServiceRoutes(Services services) {
    private static final String ONE = "/api/v1/call-services/{publicId}";

    void addTo(Router router) {
        router.on("GET", ONE, request -> Reply.json(admin().of(id(request))))
                .on("PUT", ONE, this::put)
                .on("DELETE", ONE, Api.change(services, (actions, request) -> admin().reset(actions, id(request))));
    }

    private Reply put(Request request) {
        return Reply.json(
                admin().change(Api.actions(services, request), id(request), request.json(CallSettings.class)));
    }

    private CallServiceAdmin admin() {
        return services.callServices();
    }

    private static String id(Request request) {
        return request.part("publicId");
    }
}
