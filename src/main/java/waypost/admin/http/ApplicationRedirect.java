package waypost.admin.http;

import java.util.function.Function;
import waypost.apps.Applications;
import waypost.apps.Deployment;

/** Sends a request for an application's pages to their own port. Here their scripts could act as the signed-in admin. */
public record ApplicationRedirect(Applications applications) implements Function<Request, Reply> {
    public static final String PATHS = Applications.webPath("*");

    @Override
    public Reply apply(Request request) {
        Deployment owner = applications.all().stream()
                .filter(war -> war.webPort() != 0)
                .filter(war -> (request.path() + "/").startsWith(Applications.webPath(war.name()) + "/"))
                .findFirst()
                .orElseThrow(() -> new Problem(404, "No application has pages at " + request.path() + "."));
        String location = (request.isSecure() ? "https://" : "http://")
                + request.header("Host").replaceFirst(":\\d+$", "") + ":" + owner.webPort() + request.path()
                + (request.rawQuery().isEmpty() ? "" : "?" + request.rawQuery());
        // 307 keeps the method and the body.
        return Reply.noContent().withStatus(307).withHeader("Location", location);
    }
}
