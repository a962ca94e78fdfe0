package waypost.admin.console;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.admin.access.Session;
import waypost.admin.access.Sessions;
import waypost.admin.http.Fields;
import waypost.admin.http.Problem;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.http.Router;
import waypost.admin.http.Templates;
import waypost.admin.http.WebFiles;
import waypost.admin.service.Services;

/** Serves the console. Only the sign-in page and static files are open; every change must prove where it came from. */
public final class Console implements Function<Request, Reply> {
    private static final Map<String, String> TYPES =
            Map.of("css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Pattern STATIC = Pattern.compile("/static/[a-z-]+\\.(css|js|svg)");
    private static final Pattern OWN_PAGE = Pattern.compile("[a-z-]+(\\?[!-~]*)?");

    private final Router router = new Router();
    private final Services services;
    private final Sessions sessions;
    private final Templates templates;
    private final WebFiles files;

    public Console(
            Services services, Sessions sessions, Templates templates, WebFiles files, List<SettingLine> settings) {
        this.services = services;
        this.sessions = sessions;
        this.templates = templates;
        this.files = files;
        Pages pages = (method, path, page) -> router.on(method, path, request -> page.apply(visit(request)));
        new OverviewPage(services).addTo(pages);
        new TracePages(services).addTo(pages);
        new RecordPages(services).addTo(pages);
        new SubscriberPages(services).addTo(pages);
        new ProfilePages(services).addTo(pages);
        new ImportPages(services).addTo(pages);
        new LivePages(services).addTo(pages);
        new MessagePages(services).addTo(pages);
        new AdminPages(services, sessions, settings).addTo(pages);
    }

    @Override
    public Reply apply(Request request) {
        try {
            return serve(request);
        } catch (RuntimeException e) {
            Problem problem = Problem.of(e);
            Page page =
                    page(request, "problem", String.valueOf(problem.document().get("title")));
            return request.header("X-Form-Token").isEmpty() ? page.refusing(problem) : problem.asJson();
        }
    }

    private Reply serve(Request request) {
        Matcher file = STATIC.matcher(request.path());
        if (file.matches()) {
            String text = files.find(request.path()).orElseThrow(() -> new Problem(404, "There is no such file."));
            return Reply.text(Objects.requireNonNull(TYPES.get(file.group(1))), text)
                    .withHeader("Cache-Control", "max-age=300");
        }
        boolean isChange = !"GET".equals(request.method());
        if (isChange && request.header("Sec-Fetch-Site").endsWith("-site")) {
            throw new Problem(403, "That form came from another site.");
        }
        if ("/sign-in".equals(request.path())) {
            return isChange ? signIn(request) : signInPage(request).reply();
        }
        if (request.path().isEmpty()) {
            return Reply.seeOther(request.root() + "/");
        }
        if (sessions.of(request).isEmpty()) {
            String wanted =
                    request.path().substring(1) + (request.rawQuery().isEmpty() ? "" : "?" + request.rawQuery());
            return Reply.seeOther(request.root() + "/sign-in"
                    + (isChange || wanted.isEmpty() ? "" : "?next=" + Fields.escape(wanted)));
        }
        return router.handle(request);
    }

    private Visit visit(Request request) {
        Session session = sessions.of(request).orElseThrow(() -> new Problem(403, "Your session has ended."));
        String header = request.header("X-Form-Token");
        if (!"GET".equals(request.method())
                && !session.issued(header.isEmpty() ? request.form().text("token") : header)) {
            throw new Problem(403, "That form is out of date. Reload its page, and try again.");
        }
        return new Visit(request, session, services, (name, title) -> page(request, name, title));
    }

    private Reply signIn(Request request) {
        try {
            String cookie = sessions.signIn(request, request.form().verbatim("secret"));
            services.audit().record(Visit.actor(request), "Signed in");
            String next = request.query().text("next");
            return Reply.seeOther(request.root() + "/" + (OWN_PAGE.matcher(next).matches() ? next : ""))
                    .withHeader("Set-Cookie", cookie);
        } catch (Problem problem) {
            return signInPage(request).refusing(problem);
        }
    }

    private Page signInPage(Request request) {
        return new Page(templates, "sign-in")
                .framed(request, "Sign in", services.overview().node(), null);
    }

    private Page page(Request request, String name, String title) {
        return new Page(templates, name)
                .framed(
                        request,
                        title,
                        services.overview().node(),
                        sessions.of(request).orElse(null));
    }
}
