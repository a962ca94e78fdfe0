package waypost.admin.api;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.service.Services;
import waypost.sms.queue.StoredMessage;

/** SMS. */
record MessageRoutes(Services services) {

    private record Draft(
            @Nullable String from,
            @Nullable String to,
            @Nullable String text) {}

    void addTo(Router router) {
        router.on(
                        "GET",
                        "/api/v1/messages",
                        request -> Reply.json(services.texts().search(request.query(), Api.paging(request))))
                .on("POST", "/api/v1/messages", this::send)
                .on(
                        "GET",
                        "/api/v1/messages/{id}",
                        request -> Reply.json(services.texts().get(request.part("id"))))
                .on(
                        "DELETE",
                        "/api/v1/messages/{id}",
                        Api.change(
                                services,
                                (actions, request) -> services.texts().cancel(actions.actor(), request.part("id"))));
    }

    private Reply send(Request request) {
        Draft draft = request.json(Draft.class);
        List<StoredMessage> parts = services.texts()
                .send(
                        Api.actions(services, request).actor(),
                        Objects.requireNonNullElse(draft.from(), ""),
                        Objects.requireNonNullElse(draft.to(), ""),
                        Objects.requireNonNullElse(draft.text(), ""));
        return Reply.json(Map.of("items", parts)).withStatus(202);
    }
}
