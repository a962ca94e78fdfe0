package waypost.hss.cx.client;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import waypost.hss.Capabilities;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.hss.cx.Cx;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.media.MediaRules;

/** The ways that an HSS and a phone may spell one identity. */
record Names(Identities identities) {
    /** Whether two private identities are one: the same, or one without its domain, or one IMSI in two domains. */
    static boolean areSame(String one, String other) {
        String user = userOf(one);
        return one.equals(other)
                || (user.equals(userOf(other))
                        && (one.equals(user) || other.equals(user) || user.matches("\\d{14,15}")));
    }

    static boolean isDerived(String privateId, PublicId id) {
        return !id.isTel() && privateId.equals(Cx.derivedName(id));
    }

    /** A subscription of which nothing is known but one identity. It gets the default profile. */
    static UserProfile bare(String privateId, PublicId id, Capabilities capabilities) {
        return bare(privateId, new PublicIdentity(id, false, null), capabilities);
    }

    static UserProfile bare(String privateId, PublicIdentity identity, Capabilities capabilities) {
        return new UserProfile(
                new Subscription(privateId, List.of(identity), false, MediaRules.NONE, capabilities, false, null),
                identity);
    }

    /** The same for every form of a number, and otherwise the identity itself. */
    String keyOf(PublicId id) {
        return Objects.requireNonNullElse(identities.numberKey(id), id.text());
    }

    /**
     * Both keys that an HSS's identity is found by. Open5GS and PyHSS write an international number with no plus sign,
     * which a dial plan may have read as a national one.
     */
    Stream<String> keysOf(PublicId id) {
        return id.isTel() || !isDigits(id.user()) || !identities.isHome(id)
                ? Stream.of(keyOf(id))
                : Stream.of(keyOf(id), "tel:+" + id.user()).distinct();
    }

    /** The identity of a subscription that this one names: itself, else another form of its number. */
    Optional<UserProfile> find(Subscription user, PublicId id) {
        String key = keyOf(id);
        return user.identities().stream()
                .filter(own -> own.id().equals(id))
                .findFirst()
                .or(() -> user.identities().stream()
                        .filter(own -> keysOf(own.id()).anyMatch(key::equals))
                        .min(Comparator.comparing(PublicIdentity::barred)))
                .map(own -> new UserProfile(user, own));
    }

    /** What to ask an HSS for, in order. Open5GS matches the exact text, and PyHSS takes no plus sign or parameter. */
    List<String> spellingsOf(PublicId id) {
        String number = identities.numberKey(id);
        return number == null
                ? List.of(id.text())
                : Stream.of(id.text(), "tel:" + number.substring("tel:+".length()))
                        .distinct()
                        .toList();
    }

    private static boolean isDigits(String text) {
        return !text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    private static String userOf(String privateId) {
        int at = privateId.indexOf('@');
        return at < 0 ? privateId : privateId.substring(0, at);
    }
}
