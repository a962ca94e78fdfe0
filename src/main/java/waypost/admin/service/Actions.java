package waypost.admin.service;

import java.util.List;
import waypost.admin.audit.AuditLog;
import waypost.admin.http.Problem;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.presence.PresenceView;

/** Every change that an admin can make. Each is written to the audit log under the actor's name. */
public record Actions(Views views, AuditLog audit, String actor) {

    /** Returns whether the subscriber is new. */
    public boolean putSubscriber(String privateId, SubscriberDraft draft) {
        boolean created = subscribers().put(privateId, draft);
        boolean hasSecret = draft.password() != null || draft.k() != null;
        record((created ? "Created" : "Changed") + " subscriber " + privateId
                + (!created && hasSecret ? ", with new credentials" : ""));
        return created;
    }

    public void deleteSubscriber(String privateId) {
        if (!subscribers().delete(privateId)) {
            throw Views.noSubscriber(privateId);
        }
        record("Deleted subscriber " + privateId);
    }

    public void bar(String privateId, boolean barred) {
        if (!subscribers().bar(privateId, barred)) {
            throw Views.noSubscriber(privateId);
        }
        record((barred ? "Barred " : "Lifted the bar on ") + privateId);
    }

    /** Replaces only the filter criteria. Empty XML restores the default profile. */
    public void putCriteria(String privateId, String xml) {
        List<String> publicIds = views.subscriber(privateId).publicIds();
        SubscriberDraft draft = new SubscriberDraft(
                publicIds, null, null, null, null, null, null, null, xml, null, null, null, null, null, null);
        Subscribers.Outcome outcome =
                subscribers().putAll(List.of(new Subscribers.Entry(privateId, draft, false)), false, written -> {});
        if (!outcome.faults().isEmpty()) {
            throw outcome.faults().values().iterator().next();
        }
        record("Changed the filter criteria of " + privateId);
    }

    public void putSharedSet(int id, String xml) {
        subscribers().putSharedSet(id, xml);
        record("Saved shared set " + id);
    }

    public void deleteSharedSet(int id) {
        if (!subscribers().deleteSharedSet(id)) {
            throw new Problem(404, "There is no shared set " + id + ".");
        }
        record("Deleted shared set " + id);
    }

    /** Deregisters one contact, or all if it is empty. */
    public void deregister(String privateId, String contact) {
        String what = privateId + (contact.isEmpty() ? "" : " at " + contact);
        if (!Views.await(views.registrations().deregister(privateId, contact.isEmpty() ? null : contact))) {
            throw new Problem(404, what + " is not registered.");
        }
        record("Deregistered " + what);
    }

    public void release(String callId) {
        if (!views.calls().release(callId)) {
            throw new Problem(404, "No call in progress has the Call-ID " + callId + ".");
        }
        record("Released call " + callId);
    }

    public void decide(String publicId, String watcher, String decision) {
        try {
            views.presence().decide(publicId, watcher, PresenceView.Decision.parse(decision));
        } catch (IllegalArgumentException e) {
            throw new Problem(400, "Cannot decide that: " + e.getMessage());
        }
        record("Set " + watcher + " to " + decision + " as a watcher of " + publicId);
    }

    void record(String action) {
        audit.record(actor, action);
    }

    private Subscribers subscribers() {
        return views.hss().subscribers();
    }
}
