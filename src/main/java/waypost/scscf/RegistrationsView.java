package waypost.scscf;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;
import waypost.net.Scheduler;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.ContactEvent;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.RegistrationTable;

/** The registrations for the console. A search runs on its caller's thread, so it delays no call. */
public final class RegistrationsView implements Registrations {
    private final Bindings bindings;
    private final RegistrationTable table;
    private final Scheduler scheduler;

    public RegistrationsView(Bindings bindings, Scheduler scheduler) {
        this.bindings = bindings;
        this.table = bindings.table();
        this.scheduler = scheduler;
    }

    @Override
    public CompletableFuture<Page> search(String text, int offset, int limit) {
        String wanted = text.strip().toLowerCase(Locale.ROOT);
        List<Device> page = new ArrayList<>();
        int total = 0;
        for (Registration registration : table.all()) {
            boolean userMatches = wanted.isEmpty()
                    || holds(registration.privateId(), wanted)
                    || registration.user().identities().stream()
                            .anyMatch(each -> holds(each.id().text(), wanted));
            for (Binding binding : registration.bindings()) {
                if (userMatches || holds(binding.contact().uri().toString(), wanted)) {
                    if (total >= offset && page.size() < limit) {
                        page.add(device(registration, binding));
                    }
                    total++;
                }
            }
        }
        return CompletableFuture.completedFuture(new Page(page, total));
    }

    @Override
    public CompletableFuture<List<Device>> of(String privateId) {
        Registration registration = table.get(privateId);
        return CompletableFuture.completedFuture(
                registration == null
                        ? List.of()
                        : registration.bindings().stream()
                                .map(binding -> device(registration, binding))
                                .toList());
    }

    @Override
    public int userCount() {
        return table.userCount();
    }

    @Override
    public int contactCount() {
        return table.contactCount();
    }

    @Override
    public CompletableFuture<Boolean> deregister(String privateId, @Nullable String contact) {
        return CompletableFuture.completedFuture(privateId).thenComposeAsync(id -> remove(id, contact), scheduler);
    }

    private CompletableFuture<Boolean> remove(String privateId, @Nullable String contact) {
        Registration registration = table.get(privateId);
        if (registration == null) {
            return CompletableFuture.completedFuture(false);
        }
        return bindings.remove(
                        registration.user(),
                        ContactEvent.DEACTIVATED,
                        binding -> contact == null
                                || contact.equals(binding.contact().uri().toString()))
                .thenApply(update -> !update.ended().isEmpty());
    }

    private static boolean holds(String text, String lowerCase) {
        return text.toLowerCase(Locale.ROOT).contains(lowerCase);
    }

    private static Device device(Registration registration, Binding binding) {
        return new Device(
                registration.privateId(),
                registration.user().usableIds().stream().map(PublicId::text).toList(),
                binding.contact().uri().toString(),
                binding.userAgent(),
                binding.instance(),
                binding.path(),
                Instant.ofEpochMilli(binding.since()),
                Instant.ofEpochMilli(binding.expiresAt()));
    }
}
