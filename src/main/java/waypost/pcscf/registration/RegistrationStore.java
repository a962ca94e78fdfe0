package waypost.pcscf.registration;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import waypost.identity.Identities;
import waypost.storage.Change;
import waypost.storage.Database;

/** Keeps one node's registrations in the database. No other node can use them: the flows end here. */
public final class RegistrationStore {
    private final Database database;
    private final String node;
    private final Identities identities;

    public RegistrationStore(Database database, String node, Identities identities) {
        this.database = database;
        this.node = node;
        this.identities = identities;
    }

    /** Also clears what nodes that changed their address, or never came back, have left. */
    List<Registration> load(Instant now) {
        database.transactNow(session -> session.createNativeMutationQuery(
                        "delete from pcscf_registration where node <> :node and expires_at < :longAgo")
                .setParameter("node", node)
                .setParameter("longAgo", now.minus(Duration.ofDays(1)).toEpochMilli())
                .executeUpdate());
        return database
                .readNow(session -> session.createNativeQuery(
                                "select * from pcscf_registration where node = :node", RegisteredFlowRow.class)
                        .setParameter("node", node)
                        .getResultList())
                .stream()
                .map(row -> row.toRegistration(identities))
                .toList();
    }

    CompletableFuture<Void> put(Registration registration) {
        return database.write(Change.put(new RegisteredFlowRow(registration, node)));
    }

    CompletableFuture<Void> remove(String id) {
        return database.write(Change.remove(RegisteredFlowRow.class, id));
    }
}
