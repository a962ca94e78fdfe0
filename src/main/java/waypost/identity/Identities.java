package waypost.identity;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.sip.Params;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Gives every spelling of an identity its one canonical form (TS 23.003 13.4, RFC 3966). Any thread may use it. */
public final class Identities {
    private static final String CONTEXT = "phone-context";

    private final String domain;
    private final Predicate<Uri> isOwnAddress;
    private final DialPlan plan;
    private final String country;

    /**
     * For one home domain and one way of dialling.
     *
     * @param isOwnAddress whether a URI's host is this node's address, which stands for the home domain
     * @param country two letters, or empty
     * @param areaCode digits, or empty
     */
    public Identities(String domain, Predicate<Uri> isOwnAddress, String country, String areaCode) {
        this.domain = domain;
        this.isOwnAddress = isOwnAddress;
        this.plan = new DialPlan(country, areaCode);
        this.country = country;
    }

    public static Identities from(Settings settings, String domain, Predicate<Uri> isOwnAddress) {
        Optional<String> country = settings.get(NumberSettings.COUNTRY);
        Optional<String> areaCode = settings.get(NumberSettings.AREA_CODE);
        if (areaCode.isPresent() && country.isEmpty()) {
            throw new SettingsException("numbers.area-code needs numbers.country");
        }
        return new Identities(domain, isOwnAddress, country.orElse(""), areaCode.orElse(""));
    }

    /** The two letters of the country whose dialling rules apply, or empty. */
    public String country() {
        return country;
    }

    public String homeDomain() {
        return domain;
    }

    /**
     * The identity that a URI names, without port and parameters. A home SIP URI with {@code user=phone} gives a tel
     * identity; one of another domain stays a SIP identity, for that domain to read.
     */
    public PublicId of(Uri uri) {
        if ("tel".equals(uri.scheme())) {
            PublicId number = number(uri.user(), uri.param(CONTEXT));
            return number == null ? new PublicId("tel:" + Escapes.canonical(uri.user())) : number;
        }
        if (!uri.isSip()) {
            // RFC 3859 and RFC 3860: pres: and im: name the same user as sip:.
            boolean namesUser = "pres".equals(uri.scheme()) || "im".equals(uri.scheme());
            return new PublicId(
                    (namesUser ? "sip" : uri.scheme()) + ":" + uri.user().toLowerCase(Locale.ROOT));
        }
        String host = host(uri);
        String user = before(':', uri.user());
        if (host.equals(domain) && (user.indexOf(';') > 0 || isDialled(uri.param("user")))) {
            String digits = before(';', user);
            String context = Params.parse(user.substring(digits.length())).get(CONTEXT);
            PublicId number = number(digits, context == null ? uri.param(CONTEXT) : context);
            if (number != null) {
                return number;
            }
        }
        return new PublicId(user.isEmpty() ? "sip:" + host : "sip:" + Escapes.canonical(user) + "@" + host);
    }

    /**
     * Reads an identity as a person types it: a URI, {@code alice@ims.test}, {@code alice} or a number.
     *
     * @throws IllegalArgumentException saying what is wrong with it
     */
    public PublicId parse(String typed) {
        String text = typed.strip();
        if (text.startsWith("<") && text.endsWith(">")) {
            text = text.substring(1, text.length() - 1);
        }
        if (Digits.strip(text) != null) {
            text = "tel:" + text;
        } else if (text.indexOf(':') < 0) {
            text = "sip:" + (text.indexOf('@') < 0 ? text + "@" + domain : text);
        }
        try {
            Uri uri = Uri.parse(text.regionMatches(true, 0, "tel:", 0, 4) ? text.replace(" ", "") : text);
            if (uri.isSip() ? !uri.user().isEmpty() : "tel".equals(uri.scheme()) && number(uri.user(), null) != null) {
                return of(uri);
            }
        } catch (SipSyntaxException e) {
            throw notAnIdentity(typed, e);
        }
        throw notAnIdentity(typed, null);
    }

    /** Whether some text, which need not be an identity at all, is a spelling of this one. */
    public boolean names(String written, PublicId id) {
        try {
            return written.equals(id.text()) || parse(written).equals(id);
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Whether this is a SIP identity of the home domain. */
    public boolean isHome(PublicId id) {
        return id.domain().equals(domain);
    }

    /** The number that an identity stands for: itself if it is one, or the user part of a home SIP identity. */
    public @Nullable PublicId asNumber(PublicId id) {
        if (id.isTel()) {
            return id;
        }
        char first = id.text().length() > "sip:".length() ? id.text().charAt("sip:".length()) : 'a';
        return !Character.isLetter(first) && isHome(id) ? number(id.user(), null) : null;
    }

    /**
     * What all the forms of one number share, so that {@code sip:1001@home}, {@code tel:1001} and {@code tel:+1001}
     * reach one subscriber. Null if the identity is no number of ours.
     */
    public @Nullable String numberKey(PublicId id) {
        PublicId number = asNumber(id);
        if (number == null || number.isGlobalNumber()) {
            return number == null ? null : number.text();
        }
        return number.text().endsWith("=" + domain) ? "tel:+" + number.user() : null;
    }

    private IllegalArgumentException notAnIdentity(String typed, @Nullable Exception cause) {
        return new IllegalArgumentException(
                "\"" + SipText.excerpt(typed) + "\" is not a public identity such as sip:alice@" + domain
                        + " or tel:+12125550101",
                cause);
    }

    private static boolean isDialled(@Nullable String userParameter) {
        return "phone".equalsIgnoreCase(userParameter) || "dialstring".equalsIgnoreCase(userParameter);
    }

    private String host(Uri uri) {
        String host = uri.host().toLowerCase(Locale.ROOT);
        if (host.endsWith(".")) {
            host = host.substring(0, host.length() - 1);
        }
        return host.equals(domain) || isOwnAddress.test(uri) ? domain : host;
    }

    private @Nullable PublicId number(String written, @Nullable String writtenContext) {
        String digits = Digits.strip(Escapes.decode(written));
        if (digits == null || digits.charAt(0) == '+') {
            return digits == null ? null : new PublicId("tel:" + digits);
        }
        String context =
                writtenContext == null ? domain : Escapes.decode(writtenContext).toLowerCase(Locale.ROOT);
        String prefix = context.startsWith("+") ? Digits.strip(context) : null;

        // TS 24.229 7.2A.10.3: a handset puts its access network in front of the home domain.
        boolean isOurs =
                prefix != null || context.isEmpty() || context.equals(domain) || context.endsWith("." + domain);
        Optional<String> global = isOurs ? plan.global(digits, prefix) : Optional.empty();
        return new PublicId("tel:"
                + global.orElseGet(() -> Escapes.canonical(digits) + ";" + CONTEXT + "="
                        + (isOurs ? domain : Escapes.canonical(context))));
    }

    private static String before(char separator, String text) {
        int at = text.indexOf(separator);
        return at < 0 ? text : text.substring(0, at);
    }
}
