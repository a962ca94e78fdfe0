package waypost.diameter.peer;

import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.diameter.Avp;
import waypost.diameter.Base;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.net.Addresses;
import waypost.net.Scheduler;

/** Holds each accepted connection until its CER shows it to be a listed peer's (RFC 6733 5.6.1). */
final class Acceptor implements Connection.Owner {
    private static final Logger LOG = LoggerFactory.getLogger(Acceptor.class);
    private static final Duration CER_PATIENCE = Duration.ofSeconds(10);
    private static final Duration LOG_PAUSE = Duration.ofSeconds(30);

    /** Counted apart for listed addresses and for all others, so that strangers cannot keep a peer out. */
    private static final int MOST_WAITING = 32;

    private final LocalNode local;
    private final Map<String, Peer> peers;
    private final Map<Connection, Scheduler.Timeout> fromListed = new HashMap<>();
    private final Map<Connection, Scheduler.Timeout> fromOthers = new HashMap<>();
    private volatile String lastRefusal = "";
    private boolean isLogPaused;

    Acceptor(LocalNode local, Map<String, Peer> peers) {
        this.local = local;
        this.peers = peers;
    }

    void accept(Connector.Link link) {
        InetAddress source = link.remote().getAddress();
        Map<Connection, Scheduler.Timeout> waiting =
                peers.values().stream().anyMatch(peer -> peer.listing.mayComeFrom(source)) ? fromListed : fromOthers;
        if (waiting.size() >= MOST_WAITING) {
            link.close();
            return;
        }
        Connection connection = new Connection(local, link, this);
        waiting.put(connection, local.scheduler.after(CER_PATIENCE, () -> connection.close("sent no CER")));
    }

    /** The latest refusal of a CER, as a sentence; empty if there has been none. */
    String lastRefusal() {
        return lastRefusal;
    }

    @Override
    public void onRequest(Connection connection, DiameterMessage request, byte[] bytes) {
        if (!request.is(Base.CAPABILITIES_EXCHANGE)) {
            connection.close("did not begin with a CER");
            return;
        }
        try {
            local.dictionary.check(request);
            admit(connection, request).onCer(connection, request, PeerCapabilities.of(request, local.dictionary));
            forget(connection);
        } catch (DiameterFault fault) {
            connection.answer(request, fault.avps());
            connection.close("was refused");
            report("A CER from " + Addresses.host(connection.link.remote().getAddress()) + " was refused. "
                    + fault.sentence());
        }
    }

    private Peer admit(Connection connection, DiameterMessage cer) {
        String name =
                PeerCapabilities.name(cer.avps().require(Base.ORIGIN_HOST)).toLowerCase(Locale.ROOT);
        Peer peer = peers.get(name);
        if (peer == null || !peer.listing.mayComeFrom(connection.link.remote().getAddress())) {
            throw new DiameterFault(
                    Result.UNKNOWN_PEER, name + " is not in " + DiameterSettings.PEERS.key() + " at that address.");
        }
        if (peer.listing.needsTls() && !connection.link.certifies(name)) {
            throw new DiameterFault(
                    Result.NO_COMMON_SECURITY, name + " must use TLS, with a certificate that holds its name.");
        }
        List<Avp> inband = cer.avps().all(Base.INBAND_SECURITY_ID);
        if (!inband.isEmpty()
                && inband.stream().noneMatch(id -> id.number() == 0)
                && !connection.link.certifies(name)) {
            throw new DiameterFault(
                    Result.NO_COMMON_SECURITY,
                    name + " wants to start TLS after the CER. Here it starts before, at "
                            + DiameterSettings.TLS_PORT.key() + ".");
        }
        return peer;
    }

    private void report(String sentence) {
        lastRefusal = sentence;
        if (!isLogPaused) {
            LOG.warn("Diameter: {}", sentence);
            isLogPaused = true;
            local.scheduler.after(LOG_PAUSE, () -> isLogPaused = false);
        }
    }

    @Override
    public void onClosed(Connection connection, String why) {
        forget(connection);
    }

    private void forget(Connection connection) {
        Stream.of(fromListed.remove(connection), fromOthers.remove(connection))
                .filter(Objects::nonNull)
                .forEach(Scheduler.Timeout::cancel);
    }
}
