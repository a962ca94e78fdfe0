package waypost.pcscf.registration;

import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import waypost.identity.PublicId;

/** Says whose handset is at an address, by the registrations that IPsec protects. Any thread may ask. */
public final class ProtectedAddresses implements Registry.Listener {
    private final String domain;
    private final Map<InetAddress, Map<String, Registration>> byAddress = new ConcurrentHashMap<>();

    /** Follows a registry from now on. Make it before the node serves. */
    public ProtectedAddresses(Registry registry, String domain) {
        this.domain = domain;
        registry.all().forEach(registration -> onRegistered(registration, null));
        registry.addListener(this);
    }

    /** The user's identities, the default first. Empty for a visitor, and where several users share the address. */
    public List<PublicId> userAt(InetAddress address) {
        Collection<Registration> all = byAddress.getOrDefault(address, Map.of()).values();
        return all.stream()
                .filter(registration -> !registration.security().isEmpty()
                        && registration.home().equals(domain))
                .findAny()
                .filter(proven -> all.stream()
                        .allMatch(other -> other.defaultIdentity()
                                .id()
                                .equals(proven.defaultIdentity().id())))
                .map(proven -> proven.identities().stream()
                        .map(Registration.Identity::id)
                        .toList())
                .orElse(List.of());
    }

    @Override
    public void onRegistered(Registration registration, @Nullable Registration replaced) {
        if (replaced != null && !addressOf(replaced).equals(addressOf(registration))) {
            remove(replaced);
        }
        byAddress
                .computeIfAbsent(addressOf(registration), address -> new ConcurrentHashMap<>(2))
                .put(registration.id(), registration);
    }

    @Override
    public void onEnded(Registration registration, String why) {
        remove(registration);
    }

    private void remove(Registration registration) {
        byAddress.computeIfPresent(addressOf(registration), (address, all) -> {
            all.remove(registration.id());
            return all.isEmpty() ? null : all;
        });
    }

    private static InetAddress addressOf(Registration registration) {
        return registration.flow().remote().getAddress();
    }
}
