package waypost.admin.console;

import java.util.List;
import waypost.admin.access.Sessions;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;

/** The applications, the audit log, the settings and the password. */
record AdminPages(Services services, Sessions sessions, List<SettingLine> settings) {

    void addTo(Pages pages) {
        pages.get(
                        "/audit",
                        visit -> visit.list(
                                        "audit", "Audit log", services.audit().page(visit.paging()))
                                .reply())
                .get(
                        "/applications",
                        visit -> visit.page("applications", "Applications")
                                .with("items", services.applications().list())
                                .reply())
                .get("/settings", visit -> settingsPage(visit).reply())
                .post("/settings", this::changePassword)
                .post(
                        "/sign-out",
                        visit -> visit.goTo("sign-in")
                                .withHeader("Set-Cookie", sessions.signOut(visit.request(), visit.session())));
    }

    private Page settingsPage(Visit visit) {
        String text = visit.query().text("q");
        boolean onlyGiven = visit.query().flag("given");
        return visit.page("settings", "Settings")
                .with("q", text)
                .with("onlyGiven", onlyGiven)
                .with("groups", SettingGroup.matching(settings, text, onlyGiven));
    }

    private Reply changePassword(Visit visit) {
        return settingsPage(visit).unlessDone(() -> {
            String password = visit.form().verbatim("password");
            sessions.changePassword(
                    visit.request(), visit.session(), visit.form().verbatim("secret"), password);
            String done = (password.isEmpty() ? "Removed" : "Set") + " the console password";
            services.audit().record(Visit.actor(visit.request()), done);
            return visit.done(done + ".", "settings");
        });
    }
}
