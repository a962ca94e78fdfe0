package waypost.storage;

import java.util.function.Function;
import org.hibernate.ConnectionAcquisitionMode;
import org.hibernate.ConnectionReleaseMode;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.hibernate.Transaction;
import org.jspecify.annotations.Nullable;

/** Runs work in a transaction, on the calling thread. */
final class Transactions {
    private final SessionFactory factory;
    private final Health health;
    private final @Nullable KeepAlive keepAlive;

    /** @param keepAlive null for a database that lets transactions idle */
    Transactions(SessionFactory factory, Health health, @Nullable KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.factory = factory;
        this.health = health;
    }

    <T> T read(Function<StatelessSession, T> query) {
        return run(query, false);
    }

    <T> T write(Function<StatelessSession, T> work) {
        return run(work, true);
    }

    private <T> T run(Function<StatelessSession, T> work, boolean durable) {
        if (!health.isUp()) {
            throw Health.down();
        }
        // Hibernate would give the connection back at the commit, and the sync would wait for another.
        try (StatelessSession session = factory.withStatelessOptions()
                .connectionHandling(ConnectionAcquisitionMode.AS_NEEDED, ConnectionReleaseMode.ON_CLOSE)
                .openStatelessSession()) {
            Transaction transaction = session.beginTransaction();
            T result;
            try {
                result = keptAlive(work, session);
                if (transaction.getRollbackOnly()) {
                    throw new IllegalStateException("A statement failed, and the work went on as if it had not");
                }
                transaction.commit();
            } catch (RuntimeException e) {
                rollBack(transaction, e);
                throw e;
            }
            if (durable) {
                session.doWork(Connections::forceToDisk);
            }
            return result;
        } catch (RuntimeException e) {
            throw health.judge(e);
        }
    }

    private <T> T keptAlive(Function<StatelessSession, T> work, StatelessSession session) {
        if (keepAlive == null) {
            return work.apply(session);
        }
        try (KeepAlive.Open unused = session.doReturningWork(keepAlive::watch)) {
            return work.apply(session);
        }
    }

    private static void rollBack(Transaction transaction, RuntimeException reason) {
        try {
            transaction.rollback();
        } catch (RuntimeException e) {
            reason.addSuppressed(e);
        }
    }
}
