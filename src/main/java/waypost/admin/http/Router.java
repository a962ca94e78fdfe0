package waypost.admin.http;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds the handler for a method and a path. In a pattern, {@code {name}} stands for one segment. */
public final class Router {
    private final List<Route> routes = new ArrayList<>();

    private record Route(String method, String pattern, List<String> segments, Function<Request, Reply> handler) {}

    public Router on(String method, String pattern, Function<Request, Reply> handler) {
        routes.add(new Route(method, pattern, List.of(pattern.split("/", -1)), handler));
        return this;
    }

    /** Each route as its method and pattern. */
    public List<String> routes() {
        return routes.stream().map(route -> route.method + " " + route.pattern).toList();
    }

    public Reply handle(Request request) {
        String[] segments = request.path().split("/", -1);
        Set<String> allowed = new TreeSet<>();
        for (Route route : routes) {
            Map<String, String> parts = match(route.segments, segments);
            if (parts != null && route.method.equals(request.method())) {
                request.matched(parts);
                return route.handler.apply(request);
            } else if (parts != null) {
                allowed.add(route.method);
            }
        }
        if (allowed.isEmpty()) {
            throw new Problem(404, "There is nothing at " + request.path() + ".");
        }
        String methods = String.join(", ", allowed);
        throw new Problem(405, request.path() + " takes " + methods + ".").withHeader("Allow", methods);
    }

    private static @Nullable Map<String, String> match(List<String> pattern, String[] segments) {
        if (pattern.size() != segments.length) {
            return null;
        }
        Map<String, String> parts = new HashMap<>();
        for (int i = 0; i < segments.length; i++) {
            String wanted = pattern.get(i);
            if (wanted.startsWith("{") && !segments[i].isEmpty()) {
                // In a path, unlike a query, a plus is itself: tel:+1212.
                parts.put(wanted.substring(1, wanted.length() - 1), Fields.decode(segments[i].replace("+", "%2B")));
            } else if (!wanted.equals(segments[i])) {
                return null;
            }
        }
        return parts;
    }
}
