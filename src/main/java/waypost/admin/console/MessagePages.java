package waypost.admin.console;

import java.util.List;
import waypost.admin.http.Fields;
import waypost.admin.http.Reply;
import waypost.admin.service.Services;
import waypost.sms.queue.StoredMessage;

/** The SMS queue, with a form that sends a text. */
record MessagePages(Services services) {

    private record Draft(String from, String to, String text) {}

    void addTo(Pages pages) {
        pages.get(
                        "/messages",
                        visit -> page(visit, new Draft("", visit.query().text("to"), ""))
                                .reply())
                .post("/messages", this::send)
                .post("/cancel-message", this::cancel);
    }

    private Page page(Visit visit, Draft draft) {
        return visit.list("messages", "Messages", services.texts().search(visit.query(), visit.paging()))
                .with("wanted", visit.query().text("state"))
                .with("draft", draft);
    }

    private Reply send(Visit visit) {
        Fields form = visit.form();
        // A browser sends each line break as two characters, and an SMS has few to spare.
        Draft draft = new Draft(
                form.text("from"), form.text("to"), form.verbatim("text").replace("\r\n", "\n"));
        return page(visit, draft).unlessDone(() -> {
            List<StoredMessage> parts =
                    services.texts().send(Visit.actor(visit.request()), draft.from(), draft.to(), draft.text());
            return visit.done("Queued a text for " + parts.get(0).to() + ".", "messages");
        });
    }

    private Reply cancel(Visit visit) {
        services.texts().cancel(Visit.actor(visit.request()), visit.form().required("id"));
        return visit.done("Cancelled the message.", "messages");
    }
}
