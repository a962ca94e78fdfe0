package waypost.provisioning;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import waypost.hss.Subscriber;
import waypost.identity.Identities;
import waypost.identity.Imsi;
import waypost.identity.PublicId;

/** What to type into a subscriber's phone, and what would keep it from registering. */
public final class PhoneSettings {
    private final Identities identities;
    private final String privateId;
    private final List<PublicId> publicIds;

    /** Identities are as a person types them. One that is malformed is left for the HSS to refuse. */
    public PhoneSettings(Identities identities, String privateId, List<String> publicIds) {
        this.identities = identities;
        this.privateId = privateId;
        this.publicIds = publicIds.stream().flatMap(id -> parsed(id).stream()).toList();
    }

    /** With the identities that are not barred first. */
    public static PhoneSettings of(Identities identities, Subscriber subscriber) {
        List<String> ids = new ArrayList<>(subscriber.publicIds());
        ids.sort(Comparator.comparing(subscriber.barredIds()::contains));
        return new PhoneSettings(identities, subscriber.privateId(), ids);
    }

    /** The identity that a softphone registers: a SIP one of the home domain (TS 24.229 5.1.1.2). */
    public Optional<PublicId> address() {
        return publicIds.stream().filter(identities::isHome).findFirst();
    }

    /** The identity to add, if the subscriber has none to register. A SIM derives its own. */
    public Optional<PublicId> missingAddress() {
        return address().isPresent() || Imsi.temporaryIdOf(privateId).isPresent()
                ? Optional.empty()
                : parsed("sip:" + name() + "@" + identities.homeDomain());
    }

    /** What a phone would be refused for, if it were set up in the obvious way. */
    public List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        Imsi.temporaryIdOf(privateId)
                .filter(temporary -> !identities.isHome(temporary))
                .ifPresent(temporary -> warnings.add("A handset with this SIM registers at " + temporary.domain()
                        + ", but this network's domain is " + identities.homeDomain() + "."));
        missingAddress()
                .ifPresent(id -> warnings.add("A phone cannot register without a SIP identity in "
                        + identities.homeDomain() + ": add one, such as " + id + "."));
        if (!name().equals(name().toLowerCase(Locale.ROOT))) {
            warnings.add("Letter case counts in an authentication ID: a phone must sign in as " + name() + ", not "
                    + name().toLowerCase(Locale.ROOT) + ".");
        }
        return warnings;
    }

    /** The private identity without its domain. */
    private String name() {
        return privateId.split("@", 2)[0];
    }

    /** A phone that is given no authentication ID signs in with its user name, so that is best the same. */
    public Optional<String> userName() {
        return publicIds.stream()
                        .anyMatch(id -> identities.isHome(id) && id.user().equalsIgnoreCase(name()))
                ? Optional.of(name())
                : address().map(PublicId::user);
    }

    private Optional<PublicId> parsed(String typed) {
        try {
            return Optional.of(identities.parse(typed));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
