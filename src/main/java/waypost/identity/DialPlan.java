package waypost.identity;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.PhoneNumberUtil.PhoneNumberFormat;
import com.google.i18n.phonenumbers.PhoneNumberUtil.ValidationResult;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns digits as people dial them into E.164. */
final class DialPlan {
    private static final int SHORTEST_GLOBAL = 7;
    private static final int LONGEST_GLOBAL = 15;
    private static final int SHORTEST_LOCAL = 5;
    private static final int LONGEST_DIALLED = 32;
    private static final int REMEMBERED = 10_000;

    private final String country;
    private final String areaCode;
    private final Cache<String, Optional<String>> remembered = Caffeine.newBuilder()
            .maximumSize(REMEMBERED)
            .executor(Runnable::run)
            .build();

    DialPlan(String country, String areaCode) {
        this.country = country;
        this.areaCode = areaCode;
    }

    /**
     * The number with its plus sign; empty for an extension or a service code.
     *
     * @param context the digits that the phone says go in front, such as +49 or +1212
     */
    Optional<String> global(String dialled, @Nullable String context) {
        if (context != null && Digits.isAll(dialled)) {
            return inContext(context, dialled);
        }
        if (dialled.length() < SHORTEST_LOCAL || dialled.length() > LONGEST_DIALLED || !Digits.isAll(dialled)) {
            return Optional.empty();
        }
        return country.isEmpty() ? international(dialled) : remembered.get(dialled, this::national);
    }

    /** People dial the trunk prefix under a context too. */
    private static Optional<String> inContext(String context, String dialled) {
        PhoneNumber number = parse(context + dialled, "ZZ");
        if (number != null && isWhole(number)) {
            return Optional.of(e164(number));
        }
        return dialled.length() < SHORTEST_LOCAL ? Optional.empty() : Optional.of(context + dialled);
    }

    private static Optional<String> international(String dialled) {
        String digits = dialled.startsWith("00") ? dialled.substring(2) : dialled;
        return digits.length() >= SHORTEST_GLOBAL && digits.length() <= LONGEST_GLOBAL && digits.charAt(0) != '0'
                ? Optional.of("+" + digits)
                : Optional.empty();
    }

    private Optional<String> national(String dialled) {
        PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
        // Where national numbers begin with a trunk 0, one without it is local or lacks only its plus sign.
        boolean lacksTrunk = "0".equals(numbers.getNddPrefixForRegion(country, true)) && dialled.charAt(0) != '0';
        PhoneNumber asDialled = parse(dialled, country);
        PhoneNumber withPlus = parse("+" + dialled, country);
        PhoneNumber withArea =
                areaCode.isEmpty() || dialled.charAt(0) == '0' ? null : parse(areaCode + dialled, country);
        PhoneNumber homeWithPlus =
                withPlus != null && withPlus.getCountryCode() == numbers.getCountryCodeForRegion(country)
                        ? withPlus
                        : null;
        List<PhoneNumber> readings = (lacksTrunk
                        ? Stream.of(homeWithPlus, withArea, withPlus, asDialled)
                        : Stream.of(asDialled, withArea, withPlus))
                .filter(Objects::nonNull)
                .filter(DialPlan::isWhole)
                .toList();
        // Labs use ranges that no regulator has assigned, so a home number of the right length beats a foreign one
        // of the same digits unless people here would have dialled a trunk prefix.
        Optional<PhoneNumber> assigned =
                readings.stream().filter(numbers::isValidNumber).findFirst();
        Optional<PhoneNumber> first = readings.stream().findFirst();
        return (lacksTrunk ? assigned.or(() -> first) : first)
                .map(DialPlan::e164)
                .or(() -> international(dialled));
    }

    private static boolean isWhole(PhoneNumber number) {
        return PhoneNumberUtil.getInstance().isPossibleNumberWithReason(number) == ValidationResult.IS_POSSIBLE;
    }

    private static String e164(PhoneNumber number) {
        return PhoneNumberUtil.getInstance().format(number, PhoneNumberFormat.E164);
    }

    private static @Nullable PhoneNumber parse(String text, String country) {
        try {
            return PhoneNumberUtil.getInstance().parse(text, country);
        } catch (NumberParseException e) {
            return null;
        }
    }
}
