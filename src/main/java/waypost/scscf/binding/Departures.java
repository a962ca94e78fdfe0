package waypost.scscf.binding;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import waypost.hss.Subscription;
import waypost.identity.PublicId;

/** Remembers how recent registrations ended, to explain the calls that then fail. */
public final class Departures {
    private static final int MOST_REMEMBERED = 20_000;
    private static final DateTimeFormatter TIME_OF_DAY =
            DateTimeFormatter.ofPattern("HH:mm:ss 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private record Departure(ContactEvent event, long time) {}

    private final RegistrationTable table;
    private final Cache<String, Departure> recent = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_REMEMBERED)
            .expireAfterWrite(Duration.ofDays(1))
            .build();

    public Departures(Bindings bindings) {

        table = bindings.table();
        bindings.listen(update -> {
            if (update.endsRegistration()) {
                recent.put(
                        update.after().privateId(),
                        new Departure(update.ended().get(0).event(), update.time()));
            }
        });
    }

    /** A sentence on why a user has no contact. */
    public String explain(PublicId id, Subscription user) {
        Registration unswept = table.get(user.privateId());
        Departure last =
                unswept == null || Registration.ordinary(unswept.bindings()).isEmpty()
                        ? recent.getIfPresent(user.privateId())
                        : new Departure(ContactEvent.EXPIRED, unswept.nextExpiry());
        if (last == null) {
            return id + " is not registered: this node has seen no recent registration.";
        }
        String how = switch (last.event()) {
            case EXPIRED -> "the last registration expired";
            case UNREGISTERED -> "the last phone deregistered";
            default -> "the network ended the last registration";
        };
        return id + " is not registered: " + how + " at " + TIME_OF_DAY.format(Instant.ofEpochMilli(last.time())) + ".";
    }

    public long size() {
        return recent.estimatedSize();
    }
}
