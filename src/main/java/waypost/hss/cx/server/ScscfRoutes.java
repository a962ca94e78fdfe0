package waypost.hss.cx.server;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import waypost.diameter.peer.Target;
import waypost.storage.Change;
import waypost.storage.Database;

/** The way back to each S-CSCF that has sent a SAR. It is stored, so that an RTR finds it after a restart too. */
final class ScscfRoutes {
    private static final int MOST_REMEMBERED = 1000;

    private final Database database;
    private final Cache<String, Target> stored = Caffeine.newBuilder()
            .maximumSize(MOST_REMEMBERED)
            .executor(Runnable::run)
            .build();

    ScscfRoutes(Database database) {
        this.database = database;
    }

    CompletableFuture<Void> learn(String scscf, Target way) {
        return way.equals(stored.getIfPresent(scscf))
                ? CompletableFuture.completedFuture(null)
                : database.write(Change.put(ScscfRouteRow.of(scscf, way))).thenRun(() -> stored.put(scscf, way));
    }

    /** Empty for an S-CSCF that uses the database itself. */
    CompletableFuture<Optional<Target>> find(String scscf) {
        Target known = stored.getIfPresent(scscf);
        return known != null
                ? CompletableFuture.completedFuture(Optional.of(known))
                : database.read(session -> Optional.ofNullable(session.get(ScscfRouteRow.class, scscf))
                        .map(ScscfRouteRow::target));
    }
}
