package waypost.identity;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A SIM's IMSI, and the IMS identities that a handset derives from it (TS 23.003 13).
 *
 * @param networkDigits the length of the network code, two or three
 */
public record Imsi(String digits, int networkDigits) {
    private static final int COUNTRY_DIGITS = 3;
    private static final Pattern DERIVED_ID =
            Pattern.compile("(\\d{3})\\d{3,12}@ims\\.mnc\\d{3}\\.mcc\\1\\.3gppnetwork\\.org", Pattern.CASE_INSENSITIVE);

    /** An IMSI does not say how long its network code is: it is three digits only if that gives the home domain. */
    public static Imsi of(String digits, String homeDomain) {
        Imsi longer = new Imsi(digits, 3);
        return longer.domain().equals(homeDomain) ? longer : new Imsi(digits, 2);
    }

    /** The temporary public identity that goes with a private identity, if that was derived from an IMSI. */
    public static Optional<PublicId> temporaryIdOf(String privateId) {
        return DERIVED_ID.matcher(privateId).matches()
                ? Optional.of(new PublicId("sip:" + privateId.toLowerCase(Locale.ROOT)))
                : Optional.empty();
    }

    public String domain() {
        String network = digits.substring(COUNTRY_DIGITS, COUNTRY_DIGITS + networkDigits);
        return "ims.mnc" + (networkDigits == 2 ? "0" : "") + network + ".mcc" + digits.substring(0, COUNTRY_DIGITS)
                + ".3gppnetwork.org";
    }

    public String privateId() {
        return digits + "@" + domain();
    }
}
