package waypost.mmtel.call;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.Fact;
import waypost.mmtel.users.ServedUser;
import waypost.sip.HostPort;
import waypost.sip.Params;
import waypost.sip.Uri;

/**
 * Tells international calls.
 *
 * @param homeRegion two letters, or empty to go by each user's own number
 */
public record Countries(Identities identities, String homeRegion) {
    /** @param region null where the number is in no assigned range, as those of labs often are */
    private record Country(int code, @Nullable String region) {
        boolean isOtherThan(Country other) {
            return code != other.code || (region != null && other.region != null && !region.equals(other.region));
        }
    }

    /** A visited network's country is not known, so from there every E.164 number counts as international. */
    Set<Fact> factsOf(Uri target, ServedUser user) {
        Optional<Country> called = countryOf(identities.of(target));
        if (called.isEmpty()) {
            return Set.of();
        }
        if (homeOf(user).map(called.get()::isOtherThan).orElse(true)) {
            return Set.of(Fact.INTERNATIONAL, Fact.INTERNATIONAL_EXCEPT_HOME);
        }
        return user.isRoaming() ? Set.of(Fact.INTERNATIONAL) : Set.of();
    }

    private Optional<Country> homeOf(ServedUser user) {
        return homeRegion.isEmpty()
                ? user.identities().stream()
                        .flatMap(id -> countryOf(id).stream())
                        .findFirst()
                : Optional.of(
                        new Country(PhoneNumberUtil.getInstance().getCountryCodeForRegion(homeRegion), homeRegion));
    }

    /** Digits under another domain are read as if dialled here, or a gateway's name would get round the barring. */
    private Optional<Country> countryOf(PublicId id) {
        String digits = id.user().split(";", -1)[0];
        PublicId number = identities.of(new Uri("tel", digits, "", HostPort.NO_PORT, Params.NONE, ""));
        if (!number.isGlobalNumber()) {
            return Optional.empty();
        }
        try {
            PhoneNumber parsed = PhoneNumberUtil.getInstance().parse(number.user(), "ZZ");
            return Optional.of(new Country(
                    parsed.getCountryCode(), PhoneNumberUtil.getInstance().getRegionCodeForNumber(parsed)));
        } catch (NumberParseException e) {
            return Optional.of(new Country(0, null));
        }
    }
}
