package waypost.icscf;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import waypost.hss.Capabilities;
import waypost.hss.Subscription;
import waypost.net.Transport;
import waypost.sip.HostPort;
import waypost.sip.Uri;

/** Orders the S-CSCFs that could serve a user (TS 29.228 6.7), and remembers which have lately been silent. */
final class ServerPool {
    private static final long SUSPICION_MILLIS = 30_000;
    private static final long SCATTER = 0x9E37_79B9_7F4A_7C15L;

    private final List<Server> servers;
    private final List<Uri> unlisted;
    private final Clock clock;
    private final Map<String, Uri> assignedNames = new HashMap<>();
    private final Map<HostPort, Long> silentUntil = new HashMap<>();

    /** @param own this node's S-CSCF, if it has one, which serves everybody when none is listed */
    ServerPool(List<Server> servers, @Nullable Uri own, Clock clock) {
        this.servers = servers;
        this.unlisted = own != null && servers.isEmpty() ? List.of(own) : List.of();
        this.clock = clock;
    }

    /** The assigned S-CSCF, then the capable ones from best to worst; but the silent ones last. */
    List<Uri> candidates(Subscription user, @Nullable String assigned) {
        List<Uri> ordered = new ArrayList<>(servers.size() + 1);
        if (assigned != null) {
            ordered.add(assignedNames.computeIfAbsent(assigned, Uri::parse));
        }
        for (Uri server : servers.isEmpty() ? unlisted : capable(user)) {
            if (ordered.isEmpty() || !placeOf(ordered.get(0)).equals(placeOf(server))) {
                ordered.add(server);
            }
        }
        if (!silentUntil.isEmpty()) {
            silentUntil.values().removeIf(until -> until <= clock.millis());
            ordered.sort(Comparator.comparing(server -> silentUntil.containsKey(placeOf(server))));
        }
        return ordered;
    }

    void markSilent(Uri server) {
        silentUntil.put(placeOf(server), clock.millis() + SUSPICION_MILLIS);
    }

    /** Ties go by a hash of user and server, so that every I-CSCF sends a challenge and its answer to the same one. */
    private List<Uri> capable(Subscription user) {
        Capabilities needed = user.capabilities();
        return servers.stream()
                .filter(server -> server.capabilities().containsAll(needed.mandatory()))
                .sorted(Comparator.<Server>comparingLong(server -> -server.countOf(needed.optional()))
                        .thenComparingLong(server -> weight(user.privateId(), placeOf(server.uri()))))
                .map(Server::uri)
                .toList();
    }

    private static long weight(String privateId, HostPort place) {
        long mixed = (privateId.hashCode() * SCATTER + place.host().hashCode()) * SCATTER + place.port();
        mixed = (mixed ^ (mixed >>> Integer.SIZE)) * SCATTER;
        return (mixed ^ (mixed >>> Integer.SIZE)) * SCATTER;
    }

    private static HostPort placeOf(Uri server) {
        return new HostPort(server.host(), server.hostPort().portOr(Transport.UDP.defaultPort()));
    }
}
