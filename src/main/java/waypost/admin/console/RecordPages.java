package waypost.admin.console;

import waypost.admin.http.Reply;
import waypost.admin.service.Services;

/** The call records. */
record RecordPages(Services services) {
    void addTo(Pages pages) {
        pages.get("/call-records", this::list)
                .get("/call-records-file", visit -> services.traces().records().csv(visit.query()));
    }

    private Reply list(Visit visit) {
        return visit.list(
                        "call-records",
                        "Call records",
                        services.traces().records().page(visit.query(), visit.paging()))
                .with("days", services.traces().records().days())
                .with("search", visit.query().with("offset", "0"))
                .reply();
    }
}
