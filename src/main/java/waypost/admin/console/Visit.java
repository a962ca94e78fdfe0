package waypost.admin.console;

import java.util.function.BiFunction;
import waypost.admin.access.Session;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Reply;
import waypost.admin.http.Request;
import waypost.admin.service.Actions;
import waypost.admin.service.Services;

/** A request from a browser that is signed in. */
record Visit(Request request, Session session, Services services, BiFunction<String, String, Page> pages) {
    private static final int PAGE_SIZE = 50;

    static String actor(Request request) {
        return "console " + request.source();
    }

    Fields query() {
        return request.query();
    }

    Fields form() {
        return request.form();
    }

    Paging paging() {
        return Paging.of(query(), PAGE_SIZE);
    }

    Actions actions() {
        return services.actionsBy(actor(request));
    }

    Page page(String template, String title) {
        return pages.apply(template, title);
    }

    /** A page of a list that {@code q} searches. */
    Page list(String template, String title, Paging.Page<?> found) {
        long end = (long) found.offset() + found.items().size();
        return page(template, title)
                .with("q", query().text("q"))
                .with("items", found.items())
                .with("total", found.total())
                .with("first", found.offset() + 1)
                .with("last", end)
                .with("previous", found.offset() == 0 ? "" : pageAt(Math.max(0, found.offset() - found.limit())))
                .with("next", end < found.total() ? pageAt(end) : "");
    }

    Reply goTo(String page) {
        return Reply.seeOther(request.root() + "/" + page);
    }

    /** Ends a change: goes to a page that says what was done. */
    Reply done(String notice, String page) {
        session.leaveNotice(notice);
        return goTo(page);
    }

    private String pageAt(long offset) {
        return query().with("offset", Long.toString(offset));
    }
}
