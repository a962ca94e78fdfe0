package waypost.presence.state;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import waypost.presence.users.Requester;

/** A stored watcher. */
@Entity
@Table(name = "presence_watcher")
class WatcherRow {
    @Id
    @Column(name = "id")
    private String id = "";

    @Column(name = "presentity")
    private String presentity = "";

    @Column(name = "subscription_id")
    private String subscriptionId = "";

    @Column(name = "identities")
    private String identities = "";

    @Column(name = "display_name")
    private String displayName = "";

    @Column(name = "status")
    private String status = "";

    @Column(name = "last_event")
    private String event = "";

    @Column(name = "since")
    private long since;

    @Column(name = "changed_at")
    private long changedAt;

    WatcherRow() {}

    WatcherRow(String presentity, Watcher watcher) {
        this.id = watcher.id();
        this.presentity = presentity;
        this.subscriptionId = watcher.subscriptionId();
        this.identities = String.join("\n", watcher.who().identities());
        this.displayName = watcher.who().displayName();
        this.status = watcher.status().name();
        this.event = watcher.event().name();
        this.since = watcher.since().toEpochMilli();
        this.changedAt = watcher.changedAt().toEpochMilli();
    }

    String presentity() {
        return presentity;
    }

    Watcher toWatcher() {
        return new Watcher(
                id,
                subscriptionId,
                new Requester(identities.lines().toList(), displayName),
                Watcher.Status.valueOf(status),
                Watcher.Event.valueOf(event),
                Instant.ofEpochMilli(since),
                Instant.ofEpochMilli(changedAt));
    }
}
