package waypost.events;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.hibernate.StatelessSession;
import org.hibernate.query.MutationQuery;
import waypost.net.Scheduler;
import waypost.proxy.RoleName;
import waypost.sip.SipRequest;
import waypost.storage.Change;
import waypost.storage.Cluster;
import waypost.storage.Database;

/** Subscriptions in the database. Every write names its owner, so a node that was given up for dead changes nothing. */
final class StoredSubscriptions implements SubscriptionStore {
    private static final String OURS = " where id = :id and owner_node = :self";
    private static final String TAKE =
            "update event_subscription set owner_node = :self, reserved = reserved + " + BLOCK;

    private final Database database;
    private final Cluster cluster;
    private final Scheduler scheduler;
    private final String notifier;
    private final String topic;

    StoredSubscriptions(Database database, Cluster cluster, Scheduler scheduler, RoleName role) {
        this.database = database;
        this.cluster = cluster;
        this.scheduler = scheduler;
        this.notifier = role.user();
        this.topic = notifier + "events";
    }

    @Override
    public void start(Listener listener) {
        database.bus().subscribe(topic, listener::lost, listener::mayHaveLostAny);
        cluster.join(
                topic,
                dead -> database.transactApart(session -> takeAll(session, dead))
                        .thenAcceptAsync(listener::adopted, scheduler),
                listener::mayHaveLostAny);
        listener.adopted(database.transactNow(session -> {
            if (!database.isShared()) {
                mutation(session, "update event_subscription set owner_node = :self where owner_node <> :self")
                        .executeUpdate();
            }
            return takeAll(session, cluster.self());
        }));
    }

    private List<Saved> takeAll(StatelessSession session, String owner) {
        String theirs = " where notifier = :notifier and owner_node = :owner";
        List<SubscriptionRow> rows = session.createNativeQuery(
                        "select * from event_subscription" + theirs + " for update", SubscriptionRow.class)
                .setParameter("notifier", notifier)
                .setParameter("owner", owner)
                .list();
        mutation(session, TAKE + theirs)
                .setParameter("notifier", notifier)
                .setParameter("owner", owner)
                .executeUpdate();
        return rows.stream().map(SubscriptionRow::toSaved).toList();
    }

    @Override
    public CompletableFuture<Boolean> insert(Saved subscription) {
        return database.write(Change.put(new SubscriptionRow(subscription, notifier, cluster.self())))
                .thenApply(done -> true);
    }

    @Override
    public CompletableFuture<Boolean> refresh(Saved subscription) {
        String sql = "update event_subscription set expires_at = :until, remote_target = :target, remote_cseq = :cseq";
        return change(
                subscription.id(),
                sql,
                query -> query.setParameter("until", subscription.expiresAt().toEpochMilli())
                        .setParameter("target", subscription.dialog().target().toString())
                        .setParameter("cseq", subscription.dialog().remoteCSeq()));
    }

    @Override
    public CompletableFuture<Boolean> reserve(String id, long upTo) {
        return change(id, "update event_subscription set reserved = :upTo", query -> query.setParameter("upTo", upTo));
    }

    @Override
    public CompletableFuture<Boolean> remove(String id) {
        return change(id, "delete from event_subscription", query -> query);
    }

    @Override
    public CompletableFuture<Optional<Saved>> claim(SipRequest request) {
        if (!database.isShared()) {
            return CompletableFuture.completedFuture(Optional.empty());
        }
        String id = request.toTag();
        return database.transact(session -> {
            Optional<Saved> found = session.createNativeQuery(
                            "select * from event_subscription where id = :id and notifier = :notifier for update",
                            SubscriptionRow.class)
                    .setParameter("id", id)
                    .setParameter("notifier", notifier)
                    .uniqueResultOptional()
                    .map(SubscriptionRow::toSaved)
                    .filter(saved -> saved.dialog().holds(request));
            if (found.isPresent()) {
                mutation(session, TAKE + " where id = :id")
                        .setParameter("id", id)
                        .executeUpdate();
                database.bus().publish(session, topic, id);
            }
            return found;
        });
    }

    @Override
    public CompletableFuture<Set<String>> notOwned(Set<String> ids) {
        return database.read(session -> {
            if (ids.size() == 1) {
                String id = ids.iterator().next();
                boolean gone = session.createNativeQuery("select id from event_subscription" + OURS, String.class)
                        .setParameter("id", id)
                        .setParameter("self", cluster.self())
                        .list()
                        .isEmpty();
                return gone ? ids : Set.of();
            }
            Set<String> others = new HashSet<>(ids);
            session.createNativeQuery("select id from event_subscription where owner_node = :self", String.class)
                    .setParameter("self", cluster.self())
                    .list()
                    .forEach(others::remove);
            return others;
        });
    }

    private CompletableFuture<Boolean> change(String id, String sql, UnaryOperator<MutationQuery> parameters) {
        return database.transact(session -> parameters
                        .apply(mutation(session, sql + OURS))
                        .setParameter("id", id)
                        .executeUpdate()
                == 1);
    }

    private MutationQuery mutation(StatelessSession session, String sql) {
        return session.createNativeMutationQuery(sql).setParameter("self", cluster.self());
    }
}
