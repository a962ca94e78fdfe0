package waypost.storage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.stream.Stream;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Refusal;

/**
 * Each node raises a counter in every round, and one whose counter stands still for a lease is dead. Counting rounds
 * rather than comparing times needs no common clock, and an outage of the database counts against nobody.
 */
final class Leases implements Cluster {
    /** Rounds in one lease. */
    static final int ROUNDS = 5;

    private static final Logger LOG = LoggerFactory.getLogger(Leases.class);

    private final Database database;
    private final String self;
    private final Executor sipThread;
    private final Runnable freeLocks;
    private final Map<String, Duty> duties = new ConcurrentHashMap<>();
    private final Set<String> dead = ConcurrentHashMap.newKeySet();
    private final Set<Post> beingTakenOver = ConcurrentHashMap.newKeySet();
    private Map<Post, Pulse> pulses = Map.of();

    private record Duty(Function<String, CompletableFuture<?>> takeOver, Runnable reload) {}

    private record Post(String duty, String node) {}

    private record Pulse(long beat, int stillFor) {}

    /** @param freeLocks ends what silent nodes have left open in the database */
    Leases(Database database, String self, Executor sipThread, Runnable freeLocks) {
        this.freeLocks = freeLocks;
        this.database = database;
        this.self = self;
        this.sipThread = sipThread;
    }

    @Override
    public String self() {
        return self;
    }

    @Override
    public boolean owns(String owner) {
        return self.equals(owner);
    }

    @Override
    public boolean isAlive(String node) {
        return !dead.contains(node);
    }

    @Override
    public void join(String duty, Function<String, CompletableFuture<?>> takeOver, Runnable reload) {
        database.transactNow(session -> renew(session, duty));
        duties.put(duty, new Duty(takeOver, reload));
    }

    void round() {
        try {
            duties.forEach((name, duty) -> {
                if (!database.transactNow(session -> renew(session, name))) {
                    LOG.warn("This node was given up for dead as {}, and reads its work again", name);
                    sipThread.execute(duty.reload());
                }
            });
            observe(database.readNow(session -> Sql.query(
                    session,
                    "select duty, node, beat from node_lease",
                    row -> Map.entry(new Post(row.getString(1), row.getString(2)), row.getLong(3)))));
        } catch (Refusal down) {
            pulses = Map.of();
        }
    }

    /** False if the lease was gone, and had to be made anew. */
    private boolean renew(StatelessSession session, String duty) {
        if (Sql.update(session, "update node_lease set beat = beat + 1 where duty = ? and node = ?", duty, self) > 0) {
            return true;
        }
        Sql.update(session, "insert into node_lease (duty, node, beat) values (?, ?, 0)", duty, self);
        return false;
    }

    private void observe(List<Map.Entry<Post, Long>> beats) {
        Map<Post, Pulse> now = new HashMap<>();
        for (Map.Entry<Post, Long> beat : beats) {
            Pulse before = pulses.get(beat.getKey());
            boolean isStill = before != null && before.beat() == beat.getValue();
            now.put(beat.getKey(), new Pulse(beat.getValue(), before != null && isStill ? before.stillFor() + 1 : 0));
            if (before != null && !isStill) {
                dead.remove(beat.getKey().node());
            }
        }
        pulses = now;
        now.forEach((post, pulse) -> {
            if (pulse.stillFor() >= ROUNDS && !post.node().equals(self)) {
                Duty duty = duties.get(post.duty());
                if (!livesOn(post.node())) {
                    dead.add(post.node());
                }
                if (duty != null && isHeir(post.duty()) && !beingTakenOver.contains(post)) {
                    freeLocks.run();
                    beingTakenOver.add(post);
                    takeOver(post, duty);
                }
            }
        });
    }

    private boolean livesOn(String node) {
        return living().anyMatch(post -> post.node().equals(node));
    }

    private boolean isHeir(String duty) {
        return living().noneMatch(
                        post -> post.duty().equals(duty) && post.node().compareTo(self) < 0);
    }

    private Stream<Post> living() {
        return pulses.entrySet().stream()
                .filter(post -> post.getValue().stillFor() < ROUNDS)
                .map(Map.Entry::getKey);
    }

    /** The lease goes last: if this node dies halfway, the next heir finds it, and if its holder lives, it reloads. */
    private void takeOver(Post post, Duty duty) {
        LOG.warn("The node {} is silent, so this one takes over its work as {}", post.node(), post.duty());
        var unused = CompletableFuture.completedFuture(post.node())
                .thenComposeAsync(node -> duty.takeOver().apply(node).thenApply(taken -> node), sipThread)
                .thenCompose(node -> database.transactApart(session ->
                        Sql.update(session, "delete from node_lease where duty = ? and node = ?", post.duty(), node)))
                .whenComplete((deleted, failure) -> {
                    if (failure != null) {
                        LOG.warn(
                                "Taking over from {} failed, and will be tried again: {}",
                                post.node(),
                                failure.toString());
                    }
                    beingTakenOver.remove(post);
                });
    }
}
