package waypost.diameter.peer;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.net.Addresses;
import waypost.net.Scheduler;
import waypost.proxy.Source;
import waypost.sip.HostPort;

/** One listed peer, and its one open connection: the state machine of RFC 6733 5.6. */
final class Peer implements Connection.Owner {
    private static final Logger LOG = LoggerFactory.getLogger(Peer.class);
    private static final Duration FIRST_RETRY = Duration.ofMillis(250);
    private static final int REBOOTING = 0;

    /** How many times Tc a peer is left alone that has asked for that (RFC 6733 5.4). */
    private static final int UNWELCOME = 6;

    final Listing listing;

    private final LocalNode local;
    private final Connector connector;
    private final Dispatcher dispatcher;
    private final Clock clock;
    private final CompletableFuture<Boolean> firstAttempt = new CompletableFuture<>();
    private volatile @Nullable Open open;
    private volatile PeerStatus status;
    private @Nullable Connection dialled;
    private @Nullable Open caller;
    private @Nullable DiameterMessage callersCer;
    private Scheduler.Timeout redial = () -> {};
    private Duration retry = FIRST_RETRY;
    private int attempt;
    private boolean isStopped;

    /** What the settings say of a peer. */
    record Listing(String name, Source place, boolean needsTls, boolean isSerial) {
        boolean isDialled() {
            return place.port() != HostPort.NO_PORT;
        }

        boolean mayComeFrom(InetAddress address) {
            return place.matches(new InetSocketAddress(address, isDialled() ? place.port() : 0));
        }

        String address() {
            boolean isRange = place.prefixLength() < place.address().getAddress().length * Byte.SIZE;
            return Addresses.host(place.address())
                    + (isDialled() ? ":" + place.port() : isRange ? "/" + place.prefixLength() : "");
        }
    }

    /** A connection whose other end has said what it is. */
    record Open(Connection connection, PeerCapabilities capabilities, String address) {
        Open(Connection connection, PeerCapabilities capabilities) {
            this(connection, capabilities, connection.address());
        }
    }

    Peer(Listing listing, LocalNode local, Connector connector, Dispatcher dispatcher, Clock clock) {
        this.listing = listing;
        this.local = local;
        this.connector = connector;
        this.dispatcher = dispatcher;
        this.clock = clock;
        status = new PeerStatus(
                listing.name(),
                listing.address(),
                PeerStatus.State.CLOSED,
                "",
                listing.name() + " has not connected yet.",
                clock.instant());
        if (!listing.isDialled()) {
            firstAttempt.complete(false);
        }
    }

    @Nullable
    Open open() {
        return open;
    }

    /** Completes when the first dial after the node's start has ended, one way or the other. */
    CompletableFuture<Boolean> firstAttempt() {
        return firstAttempt;
    }

    /** Any thread may ask. */
    PeerStatus status() {
        Open now = open;
        PeerStatus last = status;
        return now != null && now.connection().watchdog().isSuspect()
                ? new PeerStatus(
                        last.name(),
                        last.address(),
                        PeerStatus.State.SUSPECT,
                        last.product(),
                        last.name() + " has been silent since a request timed out.",
                        last.since())
                : last;
    }

    void dial() {
        if (!listing.isDialled() || isStopped) {
            return;
        }
        int mine = ++attempt;
        InetSocketAddress remote =
                new InetSocketAddress(listing.place().address(), listing.place().port());
        var unused = connector
                .dial(remote, listing.needsTls() ? listing.name() : null, local.timeout)
                .whenComplete((link, failure) -> {
                    if (mine != attempt) {
                        Optional.ofNullable(link).ifPresent(Connector.Link::close);
                    } else if (link == null) {
                        onDown("cannot be reached at " + listing.address() + " (" + failure.getMessage() + ")");
                    } else {
                        sendCer(new Connection(local, link, this));
                    }
                });
    }

    private void sendCer(Connection connection) {
        dialled = connection;
        connection.requests.send(
                local.request(Base.CAPABILITIES_EXCHANGE, local.capabilities(connection.link.local())),
                new Requests.Listener() {
                    @Override
                    public void onAnswer(DiameterMessage cea, byte[] bytes) {
                        try {
                            onCea(connection, cea);
                        } catch (DiameterFault fault) {
                            connection.close(Requests.malformed(fault));
                        }
                    }

                    @Override
                    public void onFailure(String why) {
                        connection.close(why);
                    }
                });
    }

    private void onCea(Connection connection, DiameterMessage cea) {
        if (!cea.result().isSuccess()) {
            String hint = cea.result().equals(Result.UNKNOWN_PEER) ? ": add " + local.host + " to its peers" : "";
            connection.close("refused this node with " + local.dictionary.describe(cea.result()) + hint);
            return;
        }
        PeerCapabilities capabilities = PeerCapabilities.of(cea, local.dictionary);
        if (capabilities.host().equals(listing.name())) {
            use(new Open(connection, capabilities));
        } else {
            connection.close("is not at " + listing.address() + ": the node there calls itself " + capabilities.host());
        }
    }

    /** Takes a connection that this peer has dialled, or throws the {@link DiameterFault} that refuses it. */
    void onCer(Connection connection, DiameterMessage cer, PeerCapabilities capabilities) {
        Open before = open;
        if (before != null && before.capabilities().stateId() != capabilities.stateId()) {
            before.connection().close("has restarted");
        } else if (before != null || caller != null || isStopped) {
            // If the peer died without closing the older connection, a DWR brings that to light.
            Optional.ofNullable(before)
                    .ifPresent(older -> older.connection().watchdog().probe());
            throw new DiameterFault(
                    Result.UNABLE_TO_COMPLY,
                    listing.name() + " is connected already. Each node needs its own Origin-Host.");
        }
        connection.handTo(this);
        caller = new Open(connection, capabilities);
        callersCer = cer;
        // RFC 6733 5.6.4: when both have dialled, the higher name keeps the connection that it accepted.
        if (dialled == null || local.host.compareTo(listing.name()) > 0) {
            acceptCaller(caller);
        }
    }

    private void acceptCaller(Open accepted) {
        use(accepted);
        accepted.connection().answer(Objects.requireNonNull(callersCer), List.of(Result.SUCCESS.avp()));
    }

    private void use(Open chosen) {
        List<Connection> candidates = Stream.of(dialled, caller == null ? null : caller.connection())
                .filter(Objects::nonNull)
                .toList();
        dialled = null;
        caller = null;
        attempt++;
        redial.cancel();
        retry = FIRST_RETRY;
        open = chosen;
        Connection connection = chosen.connection();
        candidates.stream()
                .filter(other -> !other.equals(connection))
                .forEach(other -> other.close("lost the election"));
        if (listing.isSerial() || chosen.capabilities().losesPipelinedRequests()) {
            connection.requests.sendOneAtATime();
        }
        connection.watchdog().start();
        status = new PeerStatus(
                listing.name(),
                chosen.address(),
                PeerStatus.State.OPEN,
                chosen.capabilities().product(),
                "",
                clock.instant());
        LOG.info("The Diameter peer {} at {} is open", listing.name(), chosen.address());
        local.scheduler.execute(() -> {
            firstAttempt.complete(true);
            dispatcher.opened(listing.name());
        });
    }

    @Override
    public void onRequest(Connection connection, DiameterMessage request, byte[] bytes) {
        Open now = open;
        if (now == null || !now.connection().equals(connection)) {
            connection.close("sent a request before the capabilities were exchanged");
        } else if (request.application() != 0) {
            dispatcher.dispatch(listing.name(), now, request, bytes);
        } else if (request.is(Base.DISCONNECT_PEER)) {
            boolean comesBack = request.avps().number(Base.DISCONNECT_CAUSE, REBOOTING) == REBOOTING;
            retry = comesBack ? FIRST_RETRY : local.reconnect.multipliedBy(UNWELCOME);
            connection.answer(request, List.of(Result.SUCCESS.avp()));
            connection.close(comesBack ? "has disconnected, to restart" : "has asked to be left alone");
        } else if (request.is(Base.DEVICE_WATCHDOG) || request.is(Base.CAPABILITIES_EXCHANGE)) {
            local.dictionary.check(request);
            connection.answer(request, List.of(Result.SUCCESS.avp()));
        } else {
            throw Dispatcher.unsupported(request);
        }
    }

    @Override
    public void onClosed(Connection connection, String why) {
        Open now = open;
        if (now != null && now.connection().equals(connection)) {
            open = null;
            onDown(why);
        } else if (connection.equals(dialled)) {
            dialled = null;
            onDown(why);
        } else if (caller != null && caller.connection().equals(connection)) {
            caller = null;
        }
    }

    private void onDown(String why) {
        if (caller != null) {
            acceptCaller(caller);
            return;
        }
        report(listing.name() + " " + why + ".");
        redial = local.scheduler.after(retry, this::dial);
        retry = Collections.min(List.of(retry.multipliedBy(2), local.reconnect));
        firstAttempt.complete(false);
    }

    /** Says why the peer is not open, if it is not. Only news is logged. */
    private void report(String problem) {
        PeerStatus last = status;
        if (open == null && !problem.equals(last.problem())) {
            LOG.atLevel(isStopped ? Level.DEBUG : Level.WARN).log("Diameter: {}", problem);
            status = new PeerStatus(
                    listing.name(),
                    listing.address(),
                    PeerStatus.State.CLOSED,
                    last.product(),
                    problem,
                    last.state() == PeerStatus.State.OPEN ? clock.instant() : last.since());
        }
    }

    /** Sends a DPR, and completes when the connection is closed. */
    CompletableFuture<Boolean> stop() {
        isStopped = true;
        attempt++;
        Open now = open;
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        if (now == null) {
            return CompletableFuture.completedFuture(true);
        }
        now.connection()
                .requests
                .send(
                        local.request(Base.DISCONNECT_PEER, List.of(Base.DISCONNECT_CAUSE.of(REBOOTING))),
                        new Requests.Listener() {
                            @Override
                            public void onAnswer(DiameterMessage dpa, byte[] bytes) {
                                onFailure("was disconnected");
                            }

                            @Override
                            public void onFailure(String why) {
                                now.connection().close(why);
                                closed.complete(true);
                            }
                        });
        return closed;
    }
}
