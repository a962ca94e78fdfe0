package waypost.dialog;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialog.CallState;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** One pass of a dialog-forming request through a role, with the dialog of each fork that answered it. */
public final class Leg {
    private static final int MOST_FORKS = 64;

    private final LegTable table;
    private final Opening opening;
    private final List<Dialog> dialogs = new ArrayList<>(1);
    private String owner = "";
    private @Nullable Hop pending;
    private long setUpDeadline;
    private @Nullable Attendant attendant;
    private @Nullable ServedContact servedContact;

    Leg(LegTable table, Opening opening) {
        this.table = table;
        this.opening = opening;
    }

    /**
     * A Record-Route entry that leads back to this leg.
     *
     * @param note comes back in {@link Seal#note}; keep it short, and to characters that a URI parameter allows
     * @param boundTo more that the entry is good for: signed, but not carried
     */
    public Uri entry(Uri base, String note, String boundTo) {
        return table.seals().entry(base, this, note, boundTo);
    }

    /** Where this leg's entry stands among Record-Route values, or -1. */
    public int placeIn(List<String> recordRoute) {
        return Seals.indexOf(id(), recordRoute);
    }

    /** Unique among all legs of all nodes, and the same after a restart. */
    public String id() {
        return opening.id();
    }

    public Party served() {
        return opening.served();
    }

    /** The name by which {@link Dialogs#release} finds this leg. Empty after a restart, until it is assigned again. */
    public String owner() {
        return owner;
    }

    public void assignTo(String newOwner) {
        table.reassign(this, owner, newOwner);
        owner = newOwner;
    }

    public @Nullable ServedContact servedContact() {
        return servedContact;
    }

    public void serve(ServedContact contact) {
        servedContact = contact;
    }

    public void attend(Attendant role) {
        attendant = role;
    }

    /** Whether it began as a call, and that call rings or is up with no BYE under way. A transfer's subscription may outlive it. */
    public boolean hasCall() {
        return opening.isCall()
                && (pending != null || dialogs.stream().anyMatch(dialog -> dialog.call() == CallState.CONFIRMED));
    }

    /** Whether the request is still unanswered, or one of its dialogs lives. */
    public boolean isAlive() {
        if (pending != null) {
            return true;
        }
        for (Dialog dialog : dialogs) {
            if (dialog.isAlive()) {
                return true;
            }
        }
        return false;
    }

    String callId() {
        return opening.callId();
    }

    String callerTag() {
        return opening.callerTag();
    }

    Opening opening() {
        return opening;
    }

    List<Dialog> dialogs() {
        return dialogs;
    }

    /** The initial request's hop, until it has a final response. */
    @Nullable
    Hop pending() {
        return pending;
    }

    @Nullable
    Attendant attendant() {
        return attendant;
    }

    @Nullable
    Dialog dialog(String calleeTag) {
        for (Dialog dialog : dialogs) {
            if (dialog.calleeTag().equals(calleeTag)) {
                return dialog;
            }
        }
        return null;
    }

    /** Adds a fork's dialog. Null when there are too many, as only a faulty or hostile callee makes. */
    @Nullable
    Dialog add(String calleeTag, End caller, End callee) {
        if (dialogs.size() >= MOST_FORKS) {
            return null;
        }
        Dialog dialog = new Dialog(calleeTag, caller, callee, table.lifetimes());
        dialogs.add(dialog);
        return dialog;
    }

    void await(Hop hop) {
        pending = hop;
        setUpDeadline = table.lifetimes().setUpDeadline();
    }

    /** Takes a response to the initial request, as it leaves the role. */
    void onResponse(SipResponse response) {
        if (response.isFinal()) {
            stopWaiting(response.isSuccess() ? response.toTag() : null);
        } else {
            setUpDeadline = table.lifetimes().setUpDeadline();
        }
        if (response.isSuccess() || (!response.isFinal() && opening.isCall())) {
            track(response);
        }
        table.update(this);
    }

    private void track(SipResponse response) {
        String tag = response.toTag();
        Dialog dialog = dialog(tag);
        if (dialog == null && !tag.isEmpty()) {
            dialog = add(tag, opening.callerEnd(), new End(response.to().toString(), 0));
        }
        if (dialog == null || !dialog.isBeingSetUp()) {
            return;
        }
        End callee = dialog.end(Party.CALLEE);
        callee.moveTo(RemoteTargets.of(response));
        if (response.isFinal() || !callee.isRouted()) {
            List<String> recorded = response.values(HeaderNames.RECORD_ROUTE);
            List<String> beyond = recorded.subList(0, Math.max(0, placeIn(recorded)));
            Collections.reverse(beyond);
            callee.routeBy(beyond);
        }
        dialog.setUpBy(response, opening.isCall());
    }

    /** Early dialogs end with the request, but one that is forgotten here can still answer later (RFC 3261 13.2.2.4). */
    private void stopWaiting(@Nullable String answeringTag) {
        pending = null;
        dialogs.removeIf(dialog ->
                dialog.call() == CallState.EARLY && !dialog.calleeTag().equals(answeringTag));
    }

    /** The next moment at which something here runs out. */
    long deadline() {
        long deadline = pending == null ? Long.MAX_VALUE : setUpDeadline;
        for (Dialog dialog : dialogs) {
            deadline = Math.min(deadline, Math.min(dialog.callDeadline(), dialog.subscriptionDeadline()));
        }
        return deadline;
    }

    /** Drops what has run out and needs no BYE. */
    void expire(long now) {
        if (pending != null && setUpDeadline <= now) {
            stopWaiting(null);
        }
        for (Dialog dialog : dialogs) {
            if (dialog.subscriptionDeadline() <= now) {
                dialog.endSubscription();
            }
        }
    }

    void over() {
        if (attendant != null) {
            attendant.onOver();
        }
    }
}
