package waypost.admin.console;

import java.util.function.BiFunction;
import java.util.function.Function;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;
import waypost.admin.service.Views;
import waypost.presence.PresenceView;

/** Registrations, calls and presence. */
record LivePages(Services services) {

    private record Rule(String uri, String handling) {}

    void addTo(Pages pages) {
        Views views = services.views();
        pages.get("/registrations", list("registrations", "Registrations", views::devices))
                .post("/deregister", LivePages::deregister)
                .get("/calls", list("calls", "Calls", views.calls()::page))
                .post("/release", LivePages::release)
                .get("/presence", list("presence", "Presence", views::presentities))
                .get("/presentity", this::presentity)
                .post("/decide", LivePages::decide);
    }

    private static Function<Visit, Reply> list(
            String template, String title, BiFunction<String, Paging, Paging.Page<?>> search) {
        return visit -> visit.list(template, title, search.apply(visit.query().text("q"), visit.paging()))
                .reply();
    }

    private static Reply deregister(Visit visit) {
        String privateId = visit.form().required("id");
        visit.actions().deregister(privateId, visit.form().text("contact"));
        return visit.done("Deregistered a device of " + privateId + ".", "registrations");
    }

    private static Reply release(Visit visit) {
        visit.actions().release(visit.form().required("callId"));
        return visit.done("Released the call.", "calls");
    }

    private Reply presentity(Visit visit) {
        PresenceView.User user = services.views().presenceOf(visit.query().required("id"));
        return visit.page("presentity", user.publicId())
                .with("user", user)
                .with(
                        "rules",
                        user.decisions().entrySet().stream()
                                .map(rule -> new Rule(rule.getKey(), rule.getValue()))
                                .toList())
                .reply();
    }

    private static Reply decide(Visit visit) {
        Fields form = visit.form();
        visit.actions().decide(form.required("id"), form.required("watcher"), form.required("decision"));
        return visit.done(
                "Set " + form.text("watcher") + " to " + form.text("decision") + ".",
                "presentity?id=" + Fields.escape(form.text("id")));
    }
}
