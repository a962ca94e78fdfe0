package waypost.admin.console;

import waypost.admin.http.Reply;
import waypost.admin.service.Services;

/** Import and export. The page's script uploads the file, polls the progress, and shows the report that it gets back. */
record ImportPages(Services services) {

    void addTo(Pages pages) {
        pages.get(
                        "/import",
                        visit -> visit.page("import", "Import and export")
                                .with(
                                        "count",
                                        services.views().hss().subscribers().count())
                                .reply())
                .post(
                        "/import",
                        visit -> visit.page("import-report", "")
                                .with("report", services.imports().run(visit.request(), visit.actions()))
                                .reply())
                .get("/import-progress", visit -> Reply.json(services.imports().state()))
                .get("/export", visit -> services.downloads().subscribers());
    }
}
