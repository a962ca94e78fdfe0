package waypost.admin.service;

import java.util.List;
import java.util.Optional;
import waypost.admin.audit.AuditLog;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Problem;
import waypost.config.Values;
import waypost.sms.SmsView;
import waypost.sms.queue.MessageLog;
import waypost.sms.queue.MessageState;
import waypost.sms.queue.StoredMessage;

/** SMS as an admin uses it. The audit log says who sent to whom, and never what. */
public record Texts(Optional<SmsView> gateway, AuditLog audit) {

    /** Returns the text's parts. */
    public List<StoredMessage> send(String actor, String from, String to, String text) {
        if (to.isBlank() || text.isEmpty()) {
            String field = to.isBlank() ? "to" : "text";
            throw new Problem(400, "Give a value for " + field + ".").with("field", field);
        }
        List<StoredMessage> parts = Problem.unlessValid(() -> sms().send(from.strip(), to, text));
        audit.record(
                actor,
                "Sent a text from " + parts.get(0).from() + " to "
                        + parts.get(0).to());
        return parts;
    }

    public void cancel(String actor, String id) {
        if (!sms().cancel(get(id).id())) {
            throw new Problem(409, "Message " + id + " is " + get(id).state().words() + " already.");
        }
        audit.record(actor, "Cancelled message " + id);
    }

    /** By the query's {@code q} and {@code state}. */
    public Paging.Page<StoredMessage> search(Fields query, Paging paging) {
        MessageState state = query.text("state").isEmpty()
                ? null
                : query.parsed("state", text -> Values.choice(text, MessageState.class));
        MessageLog.Page found = sms().search(query.text("q"), state, paging.offset(), paging.limit());
        return paging.page(found.messages(), found.total());
    }

    public StoredMessage get(String id) {
        return sms().find(id).orElseThrow(() -> new Problem(404, "There is no message " + id + "."));
    }

    private SmsView sms() {
        return gateway.orElseThrow(() -> new Problem(404, "This node runs no SMS gateway. Ask a node that does."));
    }
}
