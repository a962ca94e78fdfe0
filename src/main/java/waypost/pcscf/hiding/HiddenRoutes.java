package waypost.pcscf.hiding;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.dialog.Leg;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.storage.Change;
import waypost.storage.Database;

/**
 * The routes that phones were not shown. A phone cannot bring one back after a crash, so those of answered dialogs are
 * stored too. No call waits for that, and one that is set up while the database is down works until the next restart.
 */
public final class HiddenRoutes {
    private static final Logger LOG = LoggerFactory.getLogger(HiddenRoutes.class);
    private static final int MOST_FORKS = 64;

    /** Longer than the 600,000 s that handsets subscribe for. */
    private static final Duration LONGEST_SILENCE = Duration.ofDays(8);

    private final Database database;
    private final String node;
    private final Clock clock;
    private final Map<String, List<HiddenRoute>> byLeg = new HashMap<>();
    private final Map<String, Set<String>> legsByCall = new HashMap<>();
    private final Set<String> stored = new HashSet<>();

    /** When each route from before the restart was stored, until its dialog shows that it still lives. */
    private final Map<String, Long> unclaimed = new HashMap<>();

    public HiddenRoutes(Database database, String node, Clock clock) {
        this.database = database;
        this.node = node;
        this.clock = clock;
        List<HiddenRouteRow> rows = database.readNow(session -> session.createNativeQuery(
                        "select * from pcscf_hidden_route where node = :node", HiddenRouteRow.class)
                .setParameter("node", node)
                .getResultList());
        for (HiddenRouteRow row : rows) {
            row.toRoutes().forEach(this::add);
            stored.add(row.id());
            unclaimed.put(row.id(), row.storedAt());
        }
    }

    public int size() {
        return byLeg.size();
    }

    /** Keeps a dialog's route. A later one replaces it until it is stored, as a 2xx does that of an early dialog. */
    public void keep(
            Leg leg, String callId, String farTag, String phoneTag, String phone, Uri own, List<NameAddress> beyond) {
        List<HiddenRoute> known = byLeg.getOrDefault(leg.id(), List.of());
        boolean isSettled = stored.contains(leg.id())
                && known.stream().anyMatch(route -> route.farTag().equals(farTag));
        if (!leg.isAlive() || isSettled || known.size() >= MOST_FORKS) {
            return;
        }
        List<String> route = Stream.concat(
                        Stream.of(own.bracketed()), beyond.stream().map(NameAddress::toString))
                .toList();
        add(new HiddenRoute(leg.id(), callId, farTag, phoneTag, phone, route));
        if (stored.contains(leg.id())) {
            write(leg.id());
        }
    }

    /** Stores a leg's routes, now that it is answered. */
    public void store(Leg leg) {
        if (byLeg.containsKey(leg.id()) && stored.add(leg.id())) {
            write(leg.id());
        }
    }

    /** The route for a phone's in-dialog request, or an empty list. */
    public List<NameAddress> find(SipRequest request, Predicate<String> isSender) {
        for (String legId : legsByCall.getOrDefault(request.callId(), Set.of())) {
            for (HiddenRoute hidden : byLeg.getOrDefault(legId, List.of())) {
                if (hidden.fits(request) && isSender.test(hidden.phone())) {
                    return hidden.route().stream().map(NameAddress::parse).toList();
                }
            }
        }
        return List.of();
    }

    public void resume(Leg leg) {
        if (unclaimed.remove(leg.id()) != null) {
            write(leg.id());
        }
    }

    public void forget(String legId) {
        List<HiddenRoute> routes = byLeg.remove(legId);
        if (routes != null) {
            legsByCall.computeIfPresent(routes.get(0).callId(), (callId, legs) -> {
                legs.remove(legId);
                return legs.isEmpty() ? null : legs;
            });
        }
        unclaimed.remove(legId);
        if (stored.remove(legId)) {
            send(Change.remove(HiddenRouteRow.class, legId));
        }
    }

    /** Forgets the routes of dialogs that have not been heard of since before the restart. */
    public void sweep() {
        long oldest = clock.millis() - LONGEST_SILENCE.toMillis();
        Map.copyOf(unclaimed).forEach((legId, storedAt) -> {
            if (storedAt < oldest) {
                forget(legId);
            }
        });
    }

    private void add(HiddenRoute route) {
        List<HiddenRoute> routes = byLeg.computeIfAbsent(route.legId(), legId -> new ArrayList<>(1));
        routes.removeIf(other -> other.farTag().equals(route.farTag()));
        routes.add(route);
        legsByCall.computeIfAbsent(route.callId(), callId -> new HashSet<>(4)).add(route.legId());
    }

    private void write(String legId) {
        send(Change.put(new HiddenRouteRow(Objects.requireNonNull(byLeg.get(legId)), node, clock.millis())));
    }

    private void send(Change change) {
        var unused = database.write(change).exceptionally(failure -> {
            LOG.debug("A change to a hidden route was not stored", failure);
            return null;
        });
    }
}
