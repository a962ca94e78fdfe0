package waypost.sms.users;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.sms.pdu.SmsAddress;

/** Translates between identities and the addresses in a PDU. */
public record Numbers(Identities identities) {

    /** A user's tel number, else the number in a SIP identity, else their user name. */
    public SmsAddress addressOf(User user) {
        return SmsAddress.nearest(user.identities().stream()
                .sorted(Comparator.comparing(id -> !id.isTel()))
                .flatMap(id -> id.isTel() ? Stream.of(id) : Stream.ofNullable(identities.asNumber(id)))
                .findFirst()
                .orElse(user.id())
                .user());
    }

    /** The identities that an address may mean, the likeliest first: by the dial plan, and in the sender's country. */
    List<PublicId> readingsOf(SmsAddress typed, User sender) {
        Optional<PublicId> planned = parse(typed.toString());
        Optional<PublicId> domestic = typed.isName()
                ? Optional.empty()
                : asDialledBy(typed.value(), addressOf(sender).toString());
        return (typed.isNational() ? Stream.of(domestic, planned) : Stream.of(planned, domestic))
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    /** Every form under which a queue or a registration of these identities may be kept. */
    public List<String> spellingsOf(List<PublicId> ids) {
        return ids.stream()
                .flatMap(id -> Stream.of(
                        id.text(),
                        keyOf(id),
                        Objects.requireNonNullElse(identities.asNumber(id), id).text()))
                .distinct()
                .toList();
    }

    /** What all forms of a number share; any other identity as it is. */
    String keyOf(PublicId id) {
        return Objects.requireNonNullElse(identities.numberKey(id), id.text());
    }

    private Optional<PublicId> parse(String typed) {
        try {
            return Optional.of(identities.parse(typed));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private static Optional<PublicId> asDialledBy(String digits, String senderNumber) {
        PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
        try {
            String country = numbers.getRegionCodeForCountryCode(
                    numbers.parse(senderNumber, "ZZ").getCountryCode());
            PhoneNumber number = numbers.parse(digits, country);
            return numbers.isPossibleNumberWithReason(number) == PhoneNumberUtil.ValidationResult.IS_POSSIBLE
                    ? Optional.of(new PublicId("tel:" + numbers.format(number, PhoneNumberUtil.PhoneNumberFormat.E164)))
                    : Optional.empty();
        } catch (NumberParseException e) {
            return Optional.empty();
        }
    }
}
