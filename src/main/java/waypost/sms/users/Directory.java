package waypost.sms.users;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.hss.Hss;
import waypost.hss.Subscription;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.sip.NameAddress;
import waypost.sms.pdu.SmsAddress;
import waypost.storage.Change;
import waypost.storage.Database;
import waypost.storage.Sql;

/**
 * Finds users. With an HSS they are its subscribers. Without one, any identity may be a user, and registrations show
 * which belong together. Results may complete on any thread.
 */
public final class Directory {
    private final Numbers numbers;
    private final @Nullable Hss hss;
    private final Function<Subscription, List<NameAddress>> localContacts;
    private final Database database;

    /** @param localContacts a user's contacts as an S-CSCF on this node has them; none if there is no such S-CSCF */
    public Directory(
            Identities identities,
            @Nullable Hss hss,
            Function<Subscription, List<NameAddress>> localContacts,
            Database database) {
        this.numbers = new Numbers(identities);
        this.hss = hss;
        this.localContacts = localContacts;
        this.database = database;
    }

    /** Runs inside the transaction in which identities leave their subscriber. */
    public static void release(StatelessSession session, List<PublicId> released, Identities identities) {
        Numbers numbers = new Numbers(identities);
        released.forEach(
                id -> Sql.update(session, "delete from sms_registration where public_id = ?", numbers.keyOf(id)));
    }

    public Identities identities() {
        return numbers.identities();
    }

    public Numbers numbers() {
        return numbers;
    }

    public boolean hasHss() {
        return hss != null;
    }

    /** The user of an identity that the HSS has and does not bar, or with no HSS, that has ever registered. */
    public CompletableFuture<Optional<User>> known(PublicId id) {
        if (hss == null) {
            return lastRegistration(id).thenApply(last -> last.map(found -> new User(found.identities(), false)));
        }
        return hss.profile(id)
                .thenApply(profile -> profile.filter(found -> !found.isBarred())
                        .map(found -> new User(
                                found.subscription().usableIds(),
                                found.subscription().isService())));
    }

    /** The user behind the identities that a trusted peer has asserted, who may be of another network. */
    public CompletableFuture<User> asserted(List<PublicId> ids) {
        return known(ids.get(0))
                .thenApply(user -> user.filter(
                                found -> hss != null || found.identities().containsAll(ids))
                        .orElseGet(() -> new User(ids, false)));
    }

    /** The user whom a sender means by an address. */
    public CompletableFuture<Optional<User>> recipient(SmsAddress typed, User sender) {
        return recipient(numbers.readingsOf(typed, sender));
    }

    /** The user of the first of these identities that has one. */
    public CompletableFuture<Optional<User>> recipient(List<PublicId> readings) {
        CompletableFuture<Optional<User>> found = CompletableFuture.completedFuture(Optional.empty());
        for (PublicId id : readings) {
            found = found.thenCompose(user -> user.isPresent() ? CompletableFuture.completedFuture(user) : known(id));
        }
        return found.thenApply(user -> user.isPresent() || hss != null
                ? user
                : readings.stream().findFirst().map(id -> new User(List.of(id), false)));
    }

    /** It asks no database about a user who is registered at an S-CSCF on this node. */
    public CompletableFuture<Reach> reachOf(PublicId id) {
        if (hss == null) {
            return lastRegistration(id)
                    .thenApply(last -> new Reach(
                            true,
                            devicesOf(last),
                            last.map(LastRegistration::scscf).orElse("")));
        }
        return hss.locate(id).thenCompose(location -> {
            if (location.isEmpty() || location.get().user().isBarred()) {
                return CompletableFuture.completedFuture(new Reach(false, Devices.UNKNOWN, ""));
            }
            Subscription user = location.get().user().subscription();
            String scscf = Objects.requireNonNullElse(location.get().server(), "");
            Devices here = user.isService() ? Devices.SOFTPHONES : Devices.of(localContacts.apply(user));
            return here != Devices.UNKNOWN
                    ? CompletableFuture.completedFuture(new Reach(true, here, scscf))
                    : lastRegistration(id).thenApply(last -> new Reach(!scscf.isEmpty(), devicesOf(last), scscf));
        });
    }

    /** Stores a registration, unless it says nothing new. */
    public CompletableFuture<Boolean> remember(LastRegistration registration) {
        return lastRegistration(registration.identities().get(0)).thenCompose(last -> {
            if (last.filter(registration::equals).isPresent()) {
                return CompletableFuture.completedFuture(false);
            }
            return database.write(registration.identities().stream()
                            .map(numbers::keyOf)
                            .distinct()
                            .map(key -> Change.put(new RegistrationRow(key, registration)))
                            .toList())
                    .thenApply(stored -> true);
        });
    }

    private CompletableFuture<Optional<LastRegistration>> lastRegistration(PublicId id) {
        return database.read(session -> Optional.ofNullable(session.get(RegistrationRow.class, numbers.keyOf(id)))
                .map(RegistrationRow::toRegistration));
    }

    private static Devices devicesOf(Optional<LastRegistration> last) {
        return last.map(LastRegistration::devices).orElse(Devices.UNKNOWN);
    }
}
