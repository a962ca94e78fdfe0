package waypost.admin.service;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Problem;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.presence.PresenceView;
import waypost.provisioning.Exporter;
import waypost.provisioning.Importer;
import waypost.scscf.Registrations;

/** The roles' state. Asking for that of a role which this node does not run is a 404 that says so. */
public record Views(
        Optional<Provisioning> provisioning,
        Optional<Registrations> registrar,
        Optional<PresenceView> presenceServer,
        LiveCalls calls,
        Identities identities,
        Supplier<Optional<DiameterState>> diameter) {
    private static final long PATIENCE_SECONDS = 20;

    /** The HSS as an admin uses it. */
    public record Provisioning(Subscribers subscribers, Importer importer, Exporter exporter) {}

    /** For a node with no Diameter. */
    public Views(
            Optional<Provisioning> provisioning,
            Optional<Registrations> registrar,
            Optional<PresenceView> presenceServer,
            LiveCalls calls,
            Identities identities) {
        this(provisioning, registrar, presenceServer, calls, identities, Optional::empty);
    }

    /** Waits for the SIP thread. */
    static <T> T await(CompletableFuture<T> result) {
        return result.copy().orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS).join();
    }

    public Provisioning hss() {
        return provisioning.orElseThrow(() -> diameter.get()
                .map(DiameterState::hss)
                .filter(names -> !names.isEmpty())
                .map(names -> new Problem(
                        404,
                        "Subscribers are managed in the HSS " + String.join(" and ", names)
                                + ", which this node asks by Cx. Add and change them there."))
                .orElseGet(() -> absent("I-CSCF or S-CSCF, so it has no subscribers")));
    }

    public PresenceView presence() {
        return presenceServer.orElseThrow(() -> absent("presence server"));
    }

    public Subscriber subscriber(String privateId) {
        return hss().subscribers().get(privateId).orElseThrow(() -> noSubscriber(privateId));
    }

    public Paging.Page<Subscriber> subscribers(String text, Paging paging) {
        Subscribers.Page found = hss().subscribers().search(text, paging.offset(), paging.limit());
        return paging.page(found.items(), found.total());
    }

    /** By {@code q}, {@code state} and {@code sort}. Without the last two, only the page itself is read. */
    public Paging.Page<Subscriber> subscribers(Fields query, Paging paging) {
        return query.text("state").isEmpty() && query.text("sort").isEmpty()
                ? subscribers(query.text("q"), paging)
                : SubscriberQuery.page(hss().subscribers(), query, paging);
    }

    public Paging.Page<Registrations.Device> devices(String text, Paging paging) {
        Registrations.Page found = await(registrations().search(text, paging.offset(), paging.limit()));
        return paging.page(found.devices(), found.total());
    }

    public List<Registrations.Device> devicesOf(String privateId) {
        return registrar.map(present -> await(present.of(privateId))).orElse(List.of());
    }

    public Paging.Page<PresenceView.User> presentities(String text, Paging paging) {
        PresenceView.Page found = presence().list(text, paging.offset(), paging.limit());
        return paging.page(found.users(), found.total());
    }

    public PresenceView.User presenceOf(String publicId) {
        return Problem.unlessValid(() -> presence().user(publicId));
    }

    Registrations registrations() {
        return registrar.orElseThrow(() -> absent("S-CSCF, so it has no registrations"));
    }

    static Problem noSubscriber(String privateId) {
        return new Problem(404, "There is no subscriber " + privateId + ".");
    }

    private static Problem absent(String what) {
        return new Problem(404, "This node runs no " + what + ". Ask a node that does.");
    }
}
