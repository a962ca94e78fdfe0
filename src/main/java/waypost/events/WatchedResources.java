package waypost.events;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import waypost.proxy.RoleName;
import waypost.storage.Database;
import waypost.storage.Sql;

/** What is subscribed to, over all the nodes of a database. */
public final class WatchedResources {
    private WatchedResources() {}

    public static CompletableFuture<List<String>> of(Database database, RoleName notifier, String packageName) {
        return database.read(session -> Sql.query(
                session,
                "select distinct resource_uri from event_subscription where notifier = ? and (event_header = ? or event_header like ?)",
                row -> row.getString(1),
                notifier.user(),
                packageName,
                packageName + ";%"));
    }
}
