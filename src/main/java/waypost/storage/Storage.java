package waypost.storage;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.hibernate.SessionFactory;
import org.hibernate.StatelessSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Refusal;

/** An open database, with its pool and threads. */
public final class Storage implements Database, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Storage.class);
    private static final int READERS = 2;
    private static final int LONGEST_READ_QUEUE = 10_000;
    private static final int CONNECTIONS = 10;
    private static final Duration PROBE_PERIOD = Duration.ofMillis(500);

    private final DatabaseUrl url;
    private final HikariDataSource pool;
    private final SessionFactory factory;
    private final Health health;
    private final Transactions transactions;
    private final Notices notices;
    private final GroupCommit writer;
    private final ExecutorService readers = new ThreadPoolExecutor(
            READERS,
            READERS,
            0,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<>(LONGEST_READ_QUEUE),
            Threads.named("database-reader"));
    private final ScheduledExecutorService chores =
            Executors.newScheduledThreadPool(3, Threads.named("database-chores"));
    private final ExecutorService longWriter = Executors.newSingleThreadExecutor(Threads.named("database-long-writer"));

    /**
     * How a database is used.
     *
     * @param name labels the database's metrics
     * @param sipThread runs the listeners
     */
    public record Options(
            String name, Duration commitInterval, Duration timeout, Executor sipThread, MeterRegistry meters) {
        public static Options from(Settings settings, String name, Executor sipThread, MeterRegistry meters) {
            return new Options(
                    name,
                    settings.get(StorageSettings.COMMIT_INTERVAL),
                    settings.get(StorageSettings.TIMEOUT),
                    sipThread,
                    meters);
        }

        Duration silence() {
            return timeout.multipliedBy(2);
        }

        /** For a connection or a lock. */
        Duration longestWait() {
            return timeout.multipliedBy(2).dividedBy(5);
        }
    }

    private Storage(DatabaseUrl url, HikariDataSource pool, SessionFactory factory, Options options) {
        this.url = url;
        this.pool = pool;
        this.factory = factory;
        health = new Health(url);
        KeepAlive keepAlive = url.isPostgres() ? new KeepAlive() : null;
        transactions = new Transactions(factory, health, keepAlive);
        Notices.Carrier carrier = url.isPostgres()
                ? new NotifyCarrier(url, options.silence())
                : url.isShared() ? new TableCarrier(transactions) : null;
        notices = new Notices(carrier, options.sipThread());
        writer = new GroupCommit(transactions, notices, options);
        Gauge.builder("waypost.database.up", health, state -> state.isUp() ? 1 : 0)
                .tag("database", options.name())
                .register(options.meters());
        every(PROBE_PERIOD, this::probe);
        if (keepAlive != null) {
            every(KeepAlive.PERIOD, keepAlive::pingAll);
            every(options.longestWait(), () -> endStalledTransactions(options.timeout()));
        }
        url.exclusiveFile().map(Snapshot::new).ifPresent(snapshot -> every(PROBE_PERIOD, () -> snapshot.serve(url)));
    }

    /**
     * Opens a database, and makes or upgrades its tables.
     *
     * @throws SettingsException if it is locked or damaged, cannot be reached, or is newer than this program
     */
    public static Storage open(DatabaseUrl url, Options options) {
        // H2 closes its file with the last connection, so this one is held until the pool has its own.
        try (Connection first = Connections.openSound(url)) {
            if (url.isPostgres()) {
                PostgresSessions.warnIfNotDurable(first);
            }
            url.exclusiveFile().ifPresent(Connections::keepPrivate);
            HikariDataSource pool = pool(url, options);
            CompletableFuture<SessionFactory> hibernate = CompletableFuture.supplyAsync(
                    () -> Entities.start(pool),
                    task -> Threads.named("hibernate-start").newThread(task).start());
            try {
                new Schema(url).upgrade();
                Connections.forceToDisk(first);
                return new Storage(url, pool, hibernate.join(), options);
            } catch (RuntimeException | SQLException e) {
                hibernate
                        .thenAccept(SessionFactory::close)
                        .handle((done, failure) -> true)
                        .join();
                pool.close();
                throw e;
            }
        } catch (SQLException e) {
            throw new SettingsException("Cannot use the database " + url + ": " + Connections.firstLine(e, url), e);
        }
    }

    private static HikariDataSource pool(DatabaseUrl url, Options options) {
        HikariConfig config = new HikariConfig();
        config.setPoolName("waypost-pool-" + options.name());
        config.setDataSource(url.source(options.silence()));
        config.setAutoCommit(false);
        config.setMaximumPoolSize(CONNECTIONS);
        config.setMinimumIdle(2);
        config.setConnectionTimeout(options.longestWait().toMillis());
        config.setValidationTimeout(config.getConnectionTimeout() - 1);
        if (url.isPostgres()) {
            // A server may have another default, under which a row that two nodes change would fail one of them.
            config.setTransactionIsolation("TRANSACTION_READ_COMMITTED");
            config.setConnectionInitSql(PostgresSessions.limits(options));
            // Commits those settings, which the first rollback would otherwise undo.
            config.setIsolateInternalQueries(true);
        }
        if (!url.isShared()) {
            config.setMaxLifetime(0);
        }
        return new HikariDataSource(config);
    }

    /** The nodes on this database, of which this is the one named. */
    public Cluster cluster(String self, Duration lease, Executor sipThread) {
        if (!isShared()) {
            return new LoneNode(self);
        }
        Leases leases = new Leases(this, self, sipThread, () -> endStalledTransactions(lease));
        every(lease.dividedBy(Leases.ROUNDS), leases::round);
        return leases;
    }

    private void endStalledTransactions(Duration limit) {
        try {
            if (url.isPostgres()) {
                readNow(session -> PostgresSessions.endStalled(session, limit));
            }
        } catch (Refusal down) {
            LOG.debug("Stalled transactions will be ended when the database {} is back", url);
        }
    }

    private void every(Duration period, Runnable chore) {
        Runnable guarded = () -> {
            try {
                chore.run();
            } catch (RuntimeException e) {
                LOG.warn("A chore of the database {} failed", url, e);
            }
        };
        var unused =
                chores.scheduleWithFixedDelay(guarded, period.toMillis(), period.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void probe() {
        if (health.isUp()) {
            return;
        }
        pool.getHikariPoolMXBean().softEvictConnections();
        try (Connection connection = pool.getConnection()) {
            if (connection.isValid(1)) {
                health.recovered();
                // A commit that lost its connection may have been applied, and reads for notices may have failed.
                notices.resync();
            }
        } catch (SQLException e) {
            LOG.debug("The database {} is still down: {}", url, Connections.firstLine(e, url));
        }
    }

    @Override
    public <T> CompletableFuture<T> read(Function<StatelessSession, T> query) {
        try {
            return isUp()
                    ? CompletableFuture.supplyAsync(() -> readNow(query), readers)
                    : CompletableFuture.failedFuture(Health.down());
        } catch (RejectedExecutionException e) {
            return CompletableFuture.failedFuture(Health.behind());
        }
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        return isUp() ? writer.write(List.copyOf(changes)) : CompletableFuture.failedFuture(Health.down());
    }

    @Override
    public <T> CompletableFuture<T> transact(Function<StatelessSession, T> work) {
        return isUp() ? writer.transact(work) : CompletableFuture.failedFuture(Health.down());
    }

    @Override
    public <T> CompletableFuture<T> transactApart(Function<StatelessSession, T> work) {
        try {
            return CompletableFuture.supplyAsync(() -> transactNow(work), longWriter);
        } catch (RejectedExecutionException closed) {
            return CompletableFuture.failedFuture(Health.down());
        }
    }

    @Override
    public <T> T readNow(Function<StatelessSession, T> query) {
        return transactions.read(query);
    }

    @Override
    public <T> T transactNow(Function<StatelessSession, T> work) {
        return transactions.write(work);
    }

    @Override
    public boolean isUp() {
        return health.isUp();
    }

    @Override
    public boolean isShared() {
        return url.isShared();
    }

    @Override
    public ChangeBus bus() {
        return notices;
    }

    @Override
    public void close() {
        chores.shutdown();
        notices.close();
        readers.shutdown();
        longWriter.shutdown();
        writer.close();
        factory.close();
        pool.close();
    }
}
