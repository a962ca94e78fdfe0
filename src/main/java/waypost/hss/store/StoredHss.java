package waypost.hss.store;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.hss.AuthVector;
import waypost.hss.HssListener;
import waypost.hss.Location;
import waypost.hss.Slf;
import waypost.hss.Subscriber;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.aka.SimVault;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.storage.Database;

/** One HSS database. Every subscriber is held in memory too, so only what must be stored waits for the database. */
public final class StoredHss implements Slf.Member, AutoCloseable {
    private static final long CATCH_UP_MILLIS = 2000;

    final String name;
    final Database database;
    final Directory directory;
    final AccountReader reader;
    final Replica replica;
    final Assignments assignments;

    private final Identities identities;
    private final Executor sipThread;
    private final AkaVectors vectors;
    private final SecretMarks marks;
    private final List<HssListener> listeners = new CopyOnWriteArrayList<>();

    /** Loads every subscriber before it returns. */
    public StoredHss(
            String name,
            Database database,
            Identities identities,
            SimVault vault,
            Executor sipThread,
            MeterRegistry meters) {
        this.name = name;
        this.database = database;
        this.identities = identities;
        this.sipThread = sipThread;
        directory = new Directory(identities);
        reader = new AccountReader(identities);
        assignments = new Assignments(database);
        vectors = new AkaVectors(database, vault);
        marks = new SecretMarks(vault);
        replica = new Replica(database, directory, reader, this::push);
        database.bus().subscribe(Revisions.TOPIC, notice -> wake(), this::wake);
        assignments.load();
        replica.catchUp();
        for (String privateId : assignments.assigned()) {
            Account account = directory.get(privateId);
            if (account == null || account.subscription().barred()) {
                assignments.forget(privateId);
            }
        }
        Gauge.builder("waypost.hss.subscribers", directory, Directory::size)
                .tag("hss", name)
                .register(meters);
        Gauge.builder(
                        "waypost.hss.assignments",
                        assignments,
                        table -> table.assigned().size())
                .tag("hss", name)
                .register(meters);
    }

    @Override
    public boolean holds(PublicId id) {
        return directory.find(id) != null;
    }

    @Override
    public boolean holds(String privateId) {
        return directory.get(privateId) != null;
    }

    @Override
    public CompletableFuture<Location> authorize(PublicId id, @Nullable String userName) {
        return find(id).thenCompose(match -> location(Admission.check(match, id, userName, identities.homeDomain())));
    }

    @Override
    public CompletableFuture<AuthVector> vector(
            PublicId id, @Nullable String userName, AuthVector.@Nullable Resync resync) {
        return find(id).thenCompose(match -> {
            Account account = Admission.check(match, id, userName, identities.homeDomain())
                    .account();
            byte[] simKeys = account.secrets().simKeys();
            return simKeys == null
                    ? CompletableFuture.completedFuture(
                            Objects.requireNonNull(account.secrets().password()))
                    : vectors.next(account, simKeys, resync);
        });
    }

    @Override
    public CompletableFuture<Optional<AuthVector.Digest>> digest(PublicId id) {
        return find(id).thenApply(found -> found.map(Directory.Match::account)
                .filter(account -> !account.subscription().barred())
                .map(account -> account.secrets().password()));
    }

    @Override
    public CompletableFuture<Void> assign(String privateId, String server) {
        Account account = directory.get(privateId);
        if (account == null || account.subscription().barred()) {
            return CompletableFuture.failedFuture(
                    account == null ? Admission.unknown(privateId) : Admission.barred(privateId));
        }
        return assignments.assign(account.privateId(), server);
    }

    @Override
    public CompletableFuture<Void> unassign(String privateId, String server) {
        return assignments.unassign(privateId, server);
    }

    @Override
    public CompletableFuture<Optional<UserProfile>> profile(PublicId id) {
        return find(id).thenApply(match -> match.map(Directory.Match::profile));
    }

    @Override
    public CompletableFuture<Optional<Location>> locate(PublicId id) {
        return find(id).thenCompose(match -> match.isEmpty()
                ? CompletableFuture.completedFuture(Optional.empty())
                : location(match.get()).thenApply(Optional::of));
    }

    @Override
    public void listen(HssListener listener) {
        listeners.add(listener);
    }

    @Override
    public String secretsMark(String privateId) {
        Account account = directory.get(privateId);
        return account == null ? "" : marks.of(account);
    }

    @Override
    public boolean stillHolds(String privateId, String secretsMark) {
        Account account = directory.get(privateId);
        return account != null && marks.holds(secretsMark, account);
    }

    Subscriber view(Account account) {
        return account.view(assignments.serverOf(account.privateId()), name);
    }

    private CompletableFuture<Location> location(Directory.Match match) {
        return assignments
                .find(match.account().privateId())
                .thenApply(server -> new Location(match.profile(), server.orElse(null), name));
    }

    private CompletableFuture<Optional<Directory.Match>> find(PublicId id) {
        Directory.Match match = directory.find(id);
        if (match != null || !database.isShared() || !database.isUp()) {
            return CompletableFuture.completedFuture(Optional.ofNullable(match));
        }
        // Another node may have provisioned it so recently that its notice is still on the way.
        return replica.catchUpSoon()
                .thenApply(done -> Optional.ofNullable(directory.find(id)))
                .completeOnTimeout(Optional.empty(), CATCH_UP_MILLIS, TimeUnit.MILLISECONDS);
    }

    private void wake() {
        var unused = replica.catchUpSoon();
    }

    private void push(Account before, @Nullable Account after) {
        if (after != null && !after.subscription().barred()) {
            if (marks.areVoided(before, after)) {
                terminate(before.subscription(), HssListener.Reason.CREDENTIALS_CHANGED);
            }
            if (!after.subscription().equals(before.subscription())) {
                tell(listener -> listener.profileChanged(after.subscription()));
            }
        } else if (!before.subscription().barred()) {
            terminate(before.subscription(), after == null ? HssListener.Reason.DELETED : HssListener.Reason.BARRED);
        }
    }

    private void terminate(Subscription user, HssListener.Reason reason) {
        String scscf = assignments.serverOf(user.privateId());
        assignments.forget(user.privateId());
        tell(listener -> listener.terminated(user, reason));
        if (scscf != null) {
            tell(listener -> listener.terminatedAt(scscf, user, reason));
        }
    }

    private void tell(Consumer<HssListener> push) {
        listeners.forEach(listener -> sipThread.execute(() -> push.accept(listener)));
    }

    @Override
    public void close() {
        replica.close();
    }
}
