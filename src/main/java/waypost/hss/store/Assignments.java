package waypost.hss.store;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;

/**
 * Which S-CSCF serves each registered subscriber. Memory changes only as work in the database's one order of writes
 * completes, so it cannot end on an older value than the table.
 */
final class Assignments {
    private static final String TOPIC = "assignments";

    private final Database database;
    private final Map<String, String> servers = new ConcurrentHashMap<>();
    private final Map<String, Integer> unfinished = new ConcurrentHashMap<>();

    Assignments(Database database) {
        this.database = database;
        database.bus().subscribe(TOPIC, this::readAgain, this::readAllAgain);
    }

    void load() {
        database.transact(Assignments::readAll).thenAccept(this::replaceAll).join();
    }

    @Nullable
    String serverOf(String privateId) {
        return servers.get(privateId);
    }

    Set<String> assigned() {
        return servers.keySet();
    }

    /** From memory, unless another node may have assigned one so recently that its notice is still on the way. */
    CompletableFuture<Optional<String>> find(String privateId) {
        String known = servers.get(privateId);
        if (known != null || !database.isShared()) {
            return CompletableFuture.completedFuture(Optional.ofNullable(known));
        }
        return database.read(session -> read(session, privateId)).exceptionally(down -> Optional.empty());
    }

    CompletableFuture<Void> assign(String privateId, String server) {
        if (!unfinished.containsKey(privateId) && server.equals(servers.get(privateId))) {
            return CompletableFuture.completedFuture(null);
        }
        return tracked(
                privateId,
                () -> database.write(Change.put(AssignmentRow.of(privateId, server)), Change.notice(TOPIC, privateId))
                        .thenRun(() -> servers.put(privateId, server.intern())));
    }

    CompletableFuture<Void> unassign(String privateId, String server) {
        return tracked(
                privateId,
                () -> database.transact(session -> {
                            database.bus().publish(session, TOPIC, privateId);
                            return Sql.update(
                                    session,
                                    "delete from scscf_assignment where private_id = ? and scscf = ?",
                                    privateId,
                                    server);
                        })
                        .thenRun(() -> servers.remove(privateId, server)));
    }

    /** Drops whatever assignment a subscriber has. If the database is down, the next start does. */
    void forget(String privateId) {
        String server = servers.remove(privateId);
        if (server != null) {
            var unused = unassign(privateId, server);
        }
    }

    private CompletableFuture<Void> tracked(String privateId, Supplier<CompletableFuture<Void>> write) {
        unfinished.merge(privateId, 1, Integer::sum);
        return write.get()
                .whenComplete((done, failure) ->
                        unfinished.computeIfPresent(privateId, (id, count) -> count == 1 ? null : count - 1));
    }

    private void readAgain(String privateId) {
        var unused = database.transact(session -> read(session, privateId))
                .thenAccept(server -> servers.compute(privateId, (id, before) -> server.orElse(null)));
    }

    private void readAllAgain() {
        var unused = database.transact(Assignments::readAll).thenAccept(this::replaceAll);
    }

    private void replaceAll(Map<String, String> stored) {
        servers.putAll(stored);
        servers.keySet().retainAll(stored.keySet());
    }

    private static Optional<String> read(StatelessSession session, String privateId) {
        return Optional.ofNullable(session.get(AssignmentRow.class, privateId)).map(row -> row.scscf.intern());
    }

    private static Map<String, String> readAll(StatelessSession session) {
        return session.createNativeQuery("select * from scscf_assignment", AssignmentRow.class).list().stream()
                .collect(Collectors.toMap(row -> row.privateId, row -> row.scscf.intern()));
    }
}
