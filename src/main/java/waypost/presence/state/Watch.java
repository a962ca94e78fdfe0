package waypost.presence.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.events.Subscription;
import waypost.presence.pidf.Pidf;
import waypost.presence.rules.Grant;
import waypost.presence.rules.Handling;
import waypost.presence.state.Watcher.Event;
import waypost.presence.state.Watcher.Status;
import waypost.presence.users.Requester;

/** One watcher's hold on one user, direct or through a list. It follows the rules, and keeps watcher info true. */
public final class Watch {
    private static final int ID_BYTES = 8;

    private final Presentity presentity;
    private final Subscription subscription;
    private final Requester who;
    private final String entity;
    private final String id;
    private Grant grant;
    private Runnable onChange = () -> {};
    private @Nullable EndReason refusal;

    /** Documents show only {@code entity}, the identity by which the watcher asked for the user. */
    public Watch(Presentity presentity, Subscription subscription, Requester who, String entity) {
        this(presentity, subscription, who, entity, entity);
    }

    /** @param entity how the watcher spelled {@code identity} */
    public Watch(Presentity presentity, Subscription subscription, Requester who, String identity, String entity) {
        this.presentity = presentity;
        this.subscription = subscription;
        this.who = who;
        this.entity = entity;
        this.grant = presentity.grantFor(who);
        // The same on every node and after a restart, yet it does not give away the dialog's tag.
        UUID digest = UUID.nameUUIDFromBytes((subscription.id() + identity).getBytes(UTF_8));
        this.id = HexFormat.of().toHexDigits(digest.getLeastSignificantBits(), 2 * ID_BYTES);
    }

    /** From now on, tells the listener when the document or the state may have changed. */
    public void start(Runnable listener) {
        presentity.attach(this);
        authorize();
        onChange = listener;
    }

    public String id() {
        return id;
    }

    public boolean isPending() {
        return refusal == null && grant.handling() == Handling.CONFIRM;
    }

    /** Why the watcher is turned away, if it is. */
    public @Nullable EndReason refusal() {
        return refusal;
    }

    public Handling handling() {
        return refusal == null ? currentGrant().handling() : Handling.BLOCK;
    }

    /** New rules hold at once, also for a watcher whose turn to be told of them has not come. */
    private Grant currentGrant() {
        return presentity.awaitsReview(this) ? presentity.grantFor(who) : grant;
    }

    /** What the watcher may see now; nothing while pending or refused. */
    public @Nullable Content document() {
        return switch (handling()) {
            case ALLOW -> presentity.composition().seenThrough(currentGrant().view(), entity);
            case POLITE_BLOCK -> new Content(Pidf.MEDIA_TYPE, Pidf.write(Pidf.OFFLINE, entity));
            case CONFIRM, BLOCK -> null;
        };
    }

    /** A watcher that leaves while pending goes on waiting for a decision. */
    public void end(EndReason reason) {
        presentity.detach(this);
        if (isPending() && reason == EndReason.TIMEOUT) {
            record(Status.WAITING, Event.TIMEOUT);
        } else {
            terminate(reason);
        }
    }

    /** Stops without ending, because another node serves the subscription. */
    public void detach() {
        presentity.detach(this);
    }

    String entity() {
        return entity;
    }

    void userIsGone() {
        presentity.detach(this);
        terminate(EndReason.NORESOURCE);
        onChange.run();
    }

    void documentChanged() {
        if (grant.handling() == Handling.ALLOW) {
            onChange.run();
        }
    }

    void authorize() {
        Grant before = grant;
        EndReason refusedBefore = refusal;
        grant = presentity.grantFor(who);
        Watcher known = presentity.roster().get(id);
        Status status = known == null ? Status.TERMINATED : known.status();
        if (grant.handling() == Handling.BLOCK) {
            terminate(EndReason.REJECTED);
        } else if (grant.handling() != Handling.CONFIRM) {
            enter(Status.ACTIVE, status);
        } else if (known != null
                && status == Status.PENDING
                && !presentity.roster().giveUpTime(known).isAfter(presentity.now())) {
            terminate(EndReason.GIVEUP);
        } else if (refusal != EndReason.GIVEUP) {
            enter(Status.PENDING, status);
        }
        if (!grant.equals(before) || refusal != refusedBefore) {
            onChange.run();
        }
    }

    /** RFC 3857 4.7.2: the states that a fetch passes through are not reported. */
    private void enter(Status next, Status current) {
        refusal = null;
        if (next != current && !subscription.isFetch()) {
            record(next, current == Status.PENDING ? Event.APPROVED : Event.SUBSCRIBE);
        }
    }

    private void terminate(EndReason reason) {
        refusal = reason;
        if (presentity.roster().get(id) != null) {
            record(Status.TERMINATED, Event.valueOf(reason.name()));
        }
    }

    private void record(Status status, Event event) {
        presentity
                .roster()
                .put(new Watcher(id, subscription.id(), who, status, event, subscription.since(), presentity.now()));
    }
}
