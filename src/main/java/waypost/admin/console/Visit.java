package waypost.admin.console;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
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
    private static final List<String> SEARCH_FIELDS =
            List.of("q", "method", "kind", "outcome", "cause", "since", "until", "state", "sort");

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
                .with("wanted", wanted())
                .with("filtered", wanted().values().stream().anyMatch(value -> !value.isEmpty()))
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

    /** What the search form holds. */
    private Map<String, String> wanted() {
        return SEARCH_FIELDS.stream().collect(Collectors.toMap(name -> name, query()::text));
    }

    private String pageAt(long offset) {
        return query().with("offset", Long.toString(offset));
    }
}
