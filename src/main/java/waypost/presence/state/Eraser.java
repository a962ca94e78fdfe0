package waypost.presence.state;

import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import java.util.List;
import java.util.function.Consumer;
import org.hibernate.StatelessSession;
import waypost.identity.PublicId;
import waypost.storage.ChangeBus;

/** Erases all that is kept under identities that have left their subscriber, so that their next holder gets none of it. */
public final class Eraser {
    /** The bus topic that names an identity which another node has erased. */
    public static final String TOPIC = "presencegone";

    private static final int CHUNK = 500;
    private static final List<String> DELETIONS = List.of(
            "delete from presence_publication where presentity in (:users)",
            "delete from presence_watcher where presentity in (:users)",
            "delete from xcap_document where owner_id in (:users)");

    private final ChangeBus bus;
    private final Consumer<String> onErased;

    /** This node hears through {@code onErased}, on the thread that committed. */
    public Eraser(ChangeBus bus, Consumer<String> onErased) {
        this.bus = bus;
        this.onErased = onErased;
    }

    /** Runs inside the transaction that releases the identities. */
    public void erase(StatelessSession session, List<PublicId> released) {
        List<String> users = released.stream().map(PublicId::text).toList();
        for (int start = 0; start < users.size(); start += CHUNK) {
            List<String> chunk = users.subList(start, Math.min(start + CHUNK, users.size()));
            DELETIONS.forEach(sql -> session.createNativeMutationQuery(sql)
                    .setParameterList("users", chunk)
                    .executeUpdate());
        }
        users.forEach(user -> bus.publish(session, TOPIC, user));
        session.getTransaction().registerSynchronization(new Synchronization() {
            @Override
            public void beforeCompletion() {}

            @Override
            public void afterCompletion(int status) {
                if (status == Status.STATUS_COMMITTED) {
                    users.forEach(onErased);
                }
            }
        });
    }
}
