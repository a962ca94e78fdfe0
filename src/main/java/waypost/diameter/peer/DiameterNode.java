package waypost.diameter.peer;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.diameter.Application;
import waypost.diameter.Command;
import waypost.net.Scheduler;
import waypost.proxy.Source;
import waypost.trace.Trace;

/**
 * This node's Diameter stack. Applications ask for their clients and name their handlers while the node is built; it
 * dials and accepts once the SIP thread runs.
 */
public final class DiameterNode {
    private final LocalNode local;
    private final Dispatcher dispatcher;
    private final Acceptor acceptor;
    private final Map<String, Peer> peers = new LinkedHashMap<>();
    private final Map<String, Counter> answered = new HashMap<>();
    private final Map<String, Counter> unanswered = new HashMap<>();

    /** Binds the ports. {@code diameter.host} must be set. */
    public DiameterNode(
            Settings settings,
            Connector connector,
            Scheduler scheduler,
            Trace trace,
            Clock clock,
            MeterRegistry meters) {
        local = new LocalNode(settings.get(DiameterSettings.HOST).orElseThrow(), settings, scheduler, trace, clock);
        dispatcher = new Dispatcher(local);
        acceptor = new Acceptor(local, peers);
        boolean listens = settings.get(DiameterSettings.PORT).isPresent()
                || settings.get(DiameterSettings.TLS_PORT).isPresent();
        List<String> tls = settings.get(DiameterSettings.TLS_PEERS);
        List<String> serial = settings.get(DiameterSettings.SERIAL_PEERS);
        for (Map.Entry<String, Source> entry : settings.get(DiameterSettings.PEERS)) {
            String name = entry.getKey().toLowerCase(Locale.ROOT);
            Peer.Listing listing = new Peer.Listing(name, entry.getValue(), tls.contains(name), serial.contains(name));
            if (peers.containsKey(name) || name.equals(local.host)) {
                throw new SettingsException(
                        DiameterSettings.PEERS.key() + ": " + name + " is the name of this node or of another peer");
            }
            if (!listing.isDialled() && !listens) {
                throw new SettingsException(
                        DiameterSettings.PEERS.key() + ": " + name + " has no port to dial, and this node no "
                                + DiameterSettings.PORT.key() + " to be dialled at");
            }
            add(new Peer(listing, local, connector, dispatcher, clock), meters);
        }
        tls.forEach(name -> requireListed(name, DiameterSettings.TLS_PEERS.key()));
        serial.forEach(name -> requireListed(name, DiameterSettings.SERIAL_PEERS.key()));
        if (!tls.isEmpty() || settings.get(DiameterSettings.TLS_PORT).isPresent()) {
            connector.checkTls();
        }
        settings.get(DiameterSettings.PORT)
                .ifPresent(port -> connector.listen(port, false, DiameterSettings.PORT.key(), acceptor::accept));
        settings.get(DiameterSettings.TLS_PORT)
                .ifPresent(port -> connector.listen(port, true, DiameterSettings.TLS_PORT.key(), acceptor::accept));
        scheduler.execute(() -> peers.values().forEach(Peer::dial));
    }

    private void add(Peer peer, MeterRegistry meters) {
        String name = peer.listing.name();
        peers.put(name, peer);
        Gauge.builder("waypost.diameter.peer.up", peer, each -> each.status().state() == PeerStatus.State.OPEN ? 1 : 0)
                .description("1 while a Diameter peer is connected and answers")
                .tag("peer", name)
                .register(meters);
        answered.put(name, meters.counter("waypost.diameter.requests", "peer", name, "outcome", "answered"));
        unanswered.put(name, meters.counter("waypost.diameter.requests", "peer", name, "outcome", "unanswered"));
    }

    private void requireListed(String name, String settingKey) {
        if (!peers.containsKey(name)) {
            throw new SettingsException(
                    settingKey + " names " + name + ", which is not in " + DiameterSettings.PEERS.key());
        }
    }

    /**
     * Advertises an application, and gives the means to send its requests.
     *
     * @param title what the ladder and sentences call its servers, such as {@code HSS}
     * @param targets in failover order, from the setting with this key
     */
    public DiameterClient client(Application application, String title, List<Target> targets, String settingKey) {
        targets.forEach(target -> requireListed(target.peer(), settingKey));
        local.dictionary.add(application);
        return new DiameterClient(this, local, application, title, targets);
    }

    /** Advertises an application, and answers one of its commands. */
    public void handle(Application application, Command command, RequestHandler handler) {
        local.dictionary.add(application);
        dispatcher.handle(application, command, handler);
    }

    /** Gives the name of each peer as it opens, on the SIP thread. */
    public void onOpen(Consumer<String> listener) {
        dispatcher.onOpen(listener);
    }

    public String host() {
        return local.host;
    }

    /** Any thread may ask. */
    public List<PeerStatus> peers() {
        return peers.values().stream().map(Peer::status).toList();
    }

    /** The latest refusal of a CER, as a sentence; empty if there has been none. Any thread may ask. */
    public String lastRefusal() {
        return acceptor.lastRefusal();
    }

    /** Sends each open peer a DPR, and completes when all have answered or failed to. */
    public CompletableFuture<Void> disconnect() {
        return local.scheduler
                .call(() -> peers.values().stream().map(Peer::stop).toArray(CompletableFuture<?>[]::new))
                .thenCompose(CompletableFuture::allOf);
    }

    Optional<Peer> peer(Target target) {
        return Optional.ofNullable(peers.get(target.peer()));
    }

    void count(Target target, boolean isAnswered) {
        Objects.requireNonNull((isAnswered ? answered : unanswered).get(target.peer()))
                .increment();
    }
}
