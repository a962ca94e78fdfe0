package waypost.admin.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import waypost.admin.access.AdminToken;
import waypost.admin.access.Throttle;
import waypost.admin.http.Paging;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.http.WebFiles;
import waypost.admin.service.Actions;
import waypost.admin.service.Services;

/** Everything under {@code /api}, behind the token; and health and metrics, which need none. */
public final class Api implements Function<Request, Reply> {
    /** The servlet mappings that lead here. */
    public static final List<String> PATHS = List.of("/api/*", "/health", "/metrics");

    private static final int WRONG_TOKENS_A_MINUTE = 30;
    private static final int DEFAULT_LIMIT = 100;
    private static final String BEARER = "Bearer ";

    private final Router router = new Router();
    private final AdminToken token;
    private final Throttle throttle;

    public Api(Services services, AdminToken token, Supplier<String> metrics, WebFiles files, Clock clock) {
        this.token = token;
        this.throttle = new Throttle(WRONG_TOKENS_A_MINUTE, clock);
        router.on("GET", "/health", request -> Reply.json(Map.of("status", "up")))
                .on("GET", "/metrics", request -> Reply.text("text/plain; version=0.0.4", metrics.get()))
                .on("GET", "/api/v1/openapi.json", request -> openApi(files))
                .on(
                        "GET",
                        "/api/v1/status",
                        request -> Reply.json(services.overview().status()))
                .on(
                        "GET",
                        "/api/v1/applications",
                        request -> Reply.json(
                                paging(request).slice(services.applications().list())))
                .on(
                        "GET",
                        "/api/v1/audit",
                        request -> Reply.json(services.audit().page(paging(request))));
        new SubscriberRoutes(services).addTo(router);
        new LiveRoutes(services).addTo(router);
        new MessageRoutes(services).addTo(router);
        new CallServiceRoutes(services).addTo(router);
    }

    @Override
    public Reply apply(Request request) {
        if (!PATHS.contains(request.path())) {
            authorize(request);
        }
        return router.handle(request);
    }

    List<String> routes() {
        return router.routes();
    }

    static Paging paging(Request request) {
        return Paging.of(request.query(), DEFAULT_LIMIT);
    }

    static Actions actions(Services services, Request request) {
        return services.actionsBy("api " + request.source());
    }

    /** A handler that makes a change, and answers 204. */
    static Function<Request, Reply> change(Services services, BiConsumer<Actions, Request> change) {
        return request -> {
            change.accept(actions(services, request), request);
            return Reply.noContent();
        };
    }

    private void authorize(Request request) {
        String given = request.header("Authorization");
        if (!given.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            throw unauthorized("Send the admin token as \"Authorization: Bearer TOKEN\".");
        }
        if (!throttle.attempt(
                request.source(),
                () -> token.matches(given.substring(BEARER.length()).strip()))) {
            throw unauthorized("That is not this node's admin token.");
        }
    }

    private static Problem unauthorized(String detail) {
        return new Problem(401, detail).withHeader("WWW-Authenticate", "Bearer realm=\"waypost\"");
    }

    private static Reply openApi(WebFiles files) {
        try {
            return Reply.json(new YAMLMapper().readTree(files.read("/WEB-INF/openapi.yaml")));
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
    }
}
