package waypost.events;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.stream.Collectors;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.Uri;

/** A stored subscription. */
@Entity
@Table(name = "event_subscription")
class SubscriptionRow {
    @Id
    @Column(name = "id")
    private String id = "";

    @Column(name = "notifier")
    private String notifier = "";

    @Column(name = "owner_node")
    private String owner = "";

    @Column(name = "home_node")
    private String home = "";

    @Column(name = "event_header")
    private String event = "";

    @Column(name = "resource_uri")
    private String resource = "";

    @Column(name = "subscriber")
    private String subscriber = "";

    @Column(name = "detail")
    private String detail = "";

    @Column(name = "required_option")
    private String required = "";

    @Column(name = "call_id")
    private String callId = "";

    @Column(name = "local_party")
    private String local = "";

    @Column(name = "remote_party")
    private String remote = "";

    @Column(name = "route_set")
    private String routes = "";

    @Column(name = "remote_target")
    private String target = "";

    @Column(name = "remote_cseq")
    private long remoteCSeq;

    @Column(name = "since")
    private long since;

    @Column(name = "expires_at")
    private long expiresAt;

    @Column(name = "reserved")
    private long reserved;

    SubscriptionRow() {}

    /** A new subscription's row, with its first block reserved. */
    SubscriptionRow(Saved saved, String notifier, String owner) {
        Dialog dialog = saved.dialog();
        this.id = saved.id();
        this.notifier = notifier;
        this.owner = owner;
        this.home = saved.home().toString();
        this.event = dialog.event().toString();
        this.resource = saved.terms().resource();
        this.subscriber = saved.terms().subscriber();
        this.detail = saved.terms().detail();
        this.required = saved.terms().required();
        this.callId = dialog.callId();
        this.local = dialog.local().toString();
        this.remote = dialog.remote().toString();
        this.routes = dialog.routes().stream().map(Header::value).collect(Collectors.joining("\n"));
        this.target = dialog.target().toString();
        this.remoteCSeq = dialog.remoteCSeq();
        this.since = saved.since().toEpochMilli();
        this.expiresAt = saved.expiresAt().toEpochMilli();
        this.reserved = SubscriptionStore.BLOCK;
    }

    Saved toSaved() {
        Dialog dialog = new Dialog(
                callId,
                NameAddress.parse(local),
                NameAddress.parse(remote),
                routes.lines()
                        .map(route -> new Header(HeaderNames.ROUTE, route))
                        .toList(),
                Uri.parse(target),
                EventHeader.parse(event),
                remoteCSeq);
        return new Saved(
                id,
                new Terms(resource, subscriber, detail, required),
                dialog,
                Instant.ofEpochMilli(since),
                Instant.ofEpochMilli(expiresAt),
                reserved,
                HostPort.parse(home));
    }
}
