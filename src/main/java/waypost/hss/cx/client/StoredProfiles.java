package waypost.hss.cx.client;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.cx.UserDataXml;
import waypost.identity.PublicId;
import waypost.net.Scheduler;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;

/**
 * The profiles of registered subscribers, in memory and in the database, so that a call needs no HSS even after a crash.
 * Nodes on one database share them. Only the SIP thread changes them once it runs; any thread may read.
 */
final class StoredProfiles {
    private static final Logger LOG = LoggerFactory.getLogger(StoredProfiles.class);
    private static final String TOPIC = "cxprofile";

    private final Database database;
    private final Scheduler scheduler;
    private final UserDataXml xml;
    private final Names names;
    private final Consumer<Subscription> onChangeElsewhere;
    private final Map<String, StoredProfile> byPrivateId = new ConcurrentHashMap<>();
    private final Map<String, List<StoredProfile>> byKey = new ConcurrentHashMap<>();

    /** The latest write of each profile, until it has succeeded. */
    private final Map<String, CompletableFuture<Void>> unsettled = new ConcurrentHashMap<>();

    /** Loads every profile before it returns. */
    StoredProfiles(
            Database database,
            Scheduler scheduler,
            UserDataXml xml,
            Names names,
            Consumer<Subscription> onChangeElsewhere) {
        this.database = database;
        this.scheduler = scheduler;
        this.xml = xml;
        this.names = names;
        this.onChangeElsewhere = onChangeElsewhere;
        database.bus().subscribe(TOPIC, this::onNotice, this::resync);
        database.readNow(this::readAll).forEach(this::remember);
    }

    @Nullable
    StoredProfile get(String privateId) {
        return byPrivateId.get(privateId);
    }

    Collection<StoredProfile> all() {
        return byPrivateId.values();
    }

    /** Of several subscribers with one identity, the latest for whom it is not barred. */
    Optional<UserProfile> find(PublicId id) {
        return holdersOf(id).min(Comparator.comparing(UserProfile::isBarred));
    }

    Stream<UserProfile> holdersOf(PublicId id) {
        return byKey.getOrDefault(names.keyOf(id), List.of()).stream()
                .flatMap(holder -> names.find(holder.user(), id).stream());
    }

    /** Takes effect at once. It writes only what is news, or what an earlier write has failed to store. */
    void put(StoredProfile profile, String userData) {
        String privateId = profile.privateId();
        if (!profile.equals(get(privateId)) || unsettled.containsKey(privateId)) {
            remember(profile);
            track(
                    privateId,
                    database.write(
                            Change.put(StoredProfileRow.of(profile, userData)), Change.notice(TOPIC, privateId)));
        }
    }

    StoredProfile move(StoredProfile profile, String server) {
        String privateId = profile.privateId();
        StoredProfile moved = new StoredProfile(profile.user(), profile.userName(), profile.registeredAs(), server);
        remember(moved);
        track(
                privateId,
                database.transact(session -> {
                            database.bus().publish(session, TOPIC, privateId);
                            return Sql.update(
                                    session, "update cx_profile set scscf = ? where private_id = ?", server, privateId);
                        })
                        .thenRun(() -> {}));
        return moved;
    }

    /** Completes when the profile, as it is now, is on disk. */
    CompletableFuture<Void> stored(String privateId) {
        return unsettled.getOrDefault(privateId, CompletableFuture.completedFuture(null));
    }

    /** If another S-CSCF has just taken the user over, their profile stays in the database, and is read back. */
    CompletableFuture<Void> remove(StoredProfile profile) {
        String privateId = profile.privateId();
        forget(privateId);
        unsettled.remove(privateId);
        return database.transact(session -> {
                    database.bus().publish(session, TOPIC, privateId);
                    return Sql.update(
                            session,
                            "delete from cx_profile where private_id = ? and scscf = ?",
                            privateId,
                            profile.server());
                })
                .thenAccept(deleted -> {
                    if (deleted == 0) {
                        onNotice(privateId);
                    }
                });
    }

    /** A profile as the database has it. It reads in the order of the writes, so it misses none of this node's. */
    CompletableFuture<Optional<StoredProfile>> load(String privateId) {
        return database.transact(session -> Optional.ofNullable(session.get(StoredProfileRow.class, privateId)))
                .thenApply(row -> row.flatMap(this::read));
    }

    /** If memory has changed during the read, there is no telling which is newer, so it reads again. */
    private void onNotice(String privateId) {
        StoredProfile before = get(privateId);
        var unused = load(privateId)
                .thenAcceptAsync(
                        stored -> {
                            if (Objects.equals(before, get(privateId))) {
                                stored.ifPresentOrElse(this::takeUp, () -> forget(privateId));
                            } else {
                                onNotice(privateId);
                            }
                        },
                        scheduler);
    }

    private void resync() {
        var unused = database.read(this::readAll)
                .thenAcceptAsync(
                        rows -> {
                            Set<String> differing = new HashSet<>(byPrivateId.keySet());
                            for (StoredProfile row : rows) {
                                if (row.equals(get(row.privateId()))) {
                                    differing.remove(row.privateId());
                                } else {
                                    differing.add(row.privateId());
                                }
                            }
                            differing.forEach(this::onNotice);
                        },
                        scheduler);
    }

    private void takeUp(StoredProfile profile) {
        StoredProfile before = get(profile.privateId());
        remember(profile);
        if (before != null && !before.user().equals(profile.user())) {
            onChangeElsewhere.accept(profile.user());
        }
    }

    private void track(String privateId, CompletableFuture<Void> write) {
        unsettled.put(privateId, write);
        var unused = write.thenRun(() -> unsettled.remove(privateId, write));
    }

    /** The new keys go in before the old ones go out, so a reader never misses an identity that stays. */
    private void remember(StoredProfile profile) {
        StoredProfile before = byPrivateId.put(profile.privateId(), profile);
        Set<String> keys = keysOf(profile);
        for (String key : keys) {
            byKey.compute(
                    key,
                    (same, holders) -> holders == null
                            ? List.of(profile)
                            : Stream.concat(Stream.of(profile), without(holders, profile.privateId()).stream())
                                    .toList());
        }
        if (before != null) {
            keysOf(before).stream()
                    .filter(key -> !keys.contains(key))
                    .forEach(key -> unindex(key, profile.privateId()));
        }
    }

    private void forget(String privateId) {
        StoredProfile before = byPrivateId.remove(privateId);
        if (before != null) {
            keysOf(before).forEach(key -> unindex(key, privateId));
        }
    }

    private void unindex(String key, String privateId) {
        byKey.computeIfPresent(key, (same, holders) -> {
            List<StoredProfile> others = without(holders, privateId);
            return others.isEmpty() ? null : others;
        });
    }

    private Set<String> keysOf(StoredProfile profile) {
        return profile.user().identities().stream()
                .flatMap(identity -> names.keysOf(identity.id()))
                .collect(Collectors.toSet());
    }

    private static List<StoredProfile> without(List<StoredProfile> holders, String privateId) {
        return holders.stream()
                .filter(holder -> !holder.privateId().equals(privateId))
                .toList();
    }

    private List<StoredProfile> readAll(StatelessSession session) {
        try (Stream<StoredProfileRow> rows =
                session.createNativeQuery("select * from cx_profile", StoredProfileRow.class).stream()) {
            return rows.flatMap(row -> read(row).stream()).toList();
        }
    }

    private Optional<StoredProfile> read(StoredProfileRow row) {
        try {
            return Optional.of(new StoredProfile(
                    xml.read(row.userData, row.privateId),
                    row.userName,
                    new PublicId(row.publicId),
                    row.scscf.intern()));
        } catch (IllegalArgumentException e) {
            LOG.warn(
                    "The stored profile of {} cannot be read, so the user must register again: {}",
                    row.privateId,
                    e.getMessage());
            return Optional.empty();
        }
    }
}
