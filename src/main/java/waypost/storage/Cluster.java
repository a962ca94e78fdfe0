package waypost.storage;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * The nodes that share the database. Mark each stored row with the node that owns it, and let only the owner expire it:
 * then expiry fires once. On an unshared database there is one node, which owns every row whatever its mark.
 */
public interface Cluster {
    /** This node's name: its SIP address and port, so the same after a restart. */
    String self();

    /** Whether this node is to serve a row with this mark. */
    boolean owns(String owner);

    /** Whether a node still renews its lease. No node is given up while the database is down. */
    boolean isAlive(String node);

    /**
     * Joins the nodes that do one duty, such as {@code scscf}. Call it at start-up.
     *
     * @param takeOver runs on the SIP thread of one living node of that duty, with the name of a dead one. It marks that
     *     node's rows as its own and loads them; it runs again later if its future fails
     * @param reload runs on the SIP thread if this node was given up for dead, and its rows may have gone to another
     */
    void join(String duty, Function<String, CompletableFuture<?>> takeOver, Runnable reload);
}
