package waypost.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** The value of an Authorization header. A parameter that is absent reads as empty. */
public final class Credentials {
    private static final String SCHEME = "Digest";
    private static final int COUNT_DIGITS = 8;

    private final Params params;

    private Credentials(Params params) {
        this.params = params;
    }

    /** Null for another scheme than Digest. Any text is safe to give. */
    public static @Nullable Credentials parse(String value) {
        String text = value.strip();
        boolean isDigest = text.length() > SCHEME.length()
                && text.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                && Character.isWhitespace(text.charAt(SCHEME.length()));
        return isDigest ? new Credentials(Params.parse(text.substring(SCHEME.length() + 1), ',')) : null;
    }

    /** A request's credentials for a realm, or else its first: a phone may name another realm before its challenge. */
    public static @Nullable Credentials in(SipRequest request, String realm) {
        Credentials first = null;
        for (Header line : request.headers(HeaderNames.AUTHORIZATION)) {
            Credentials credentials = parse(line.value());
            if (credentials != null && credentials.realm().equalsIgnoreCase(realm)) {
                return credentials;
            }
            first = first == null ? credentials : first;
        }
        return first;
    }

    /** The user name, or null if there is none. */
    public @Nullable String claimedName() {
        return username().isEmpty() ? null : username();
    }

    public String username() {
        return param("username");
    }

    public String realm() {
        return param("realm");
    }

    public String nonce() {
        return param("nonce");
    }

    public String uri() {
        return param("uri");
    }

    /** Any other parameter, such as {@code auts} or {@code integrity-protected}. */
    public String param(String name) {
        return Objects.requireNonNullElse(params.get(name), "");
    }

    /** MD5 when none is named, and null when an unknown one is. */
    public @Nullable DigestAlgorithm algorithm() {
        String name = param("algorithm");
        return name.isEmpty() ? DigestAlgorithm.MD5 : DigestAlgorithm.named(name);
    }

    /** False for the header of a first IMS REGISTER, which only names the user (TS 24.229 5.1.1.2). */
    public boolean answersChallenge() {
        return !nonce().isEmpty() && !param("response").isEmpty();
    }

    /** The nonce count. It is 0 without qop, since the response then does not cover it, and 0 when unreadable. */
    public long count() {
        String digits = param("nc");
        boolean readable = !digits.isEmpty()
                && digits.length() <= COUNT_DIGITS
                && digits.chars().allMatch(HexFormat::isHexDigit);
        return readable && !param("qop").isEmpty() ? HexFormat.fromHexDigitsToLong(digits) : 0;
    }

    /** What an answer lacks or has wrong, whatever its secret, as in "has qop but no nc"; null if nothing. */
    public @Nullable String fault() {
        String qop = param("qop");
        DigestAlgorithm algorithm = algorithm();
        for (String name : List.of("username", "realm", "uri")) {
            if (param(name).isEmpty()) {
                return "has no " + name;
            }
        }
        if (!qop.isEmpty() && !"auth".equalsIgnoreCase(qop) && !"auth-int".equalsIgnoreCase(qop)) {
            return "has the unknown qop " + SipText.excerpt(qop);
        }
        for (String name : List.of("nc", "cnonce")) {
            if (qop.isEmpty() != param(name).isEmpty()) {
                return qop.isEmpty() ? "has " + name + " but no qop" : "has qop but no " + name;
            }
        }
        if (algorithm == null) {
            return "has the unknown algorithm " + SipText.excerpt(param("algorithm"));
        }
        return param("response").length() == algorithm.hash("").length()
                ? null
                : "has a response that is no " + algorithm.token() + " digest";
    }

    /** Whether the response was made from this HA1 (RFC 7616 3.4.1; RFC 2069 without qop). It checks no nonce. */
    public boolean proves(String ha1, String method, byte[] body) {
        DigestAlgorithm algorithm = algorithm();
        if (algorithm == null) {
            return false;
        }
        String qop = param("qop");
        String a2 = method + ":" + uri() + ("auth-int".equalsIgnoreCase(qop) ? ":" + algorithm.hash(body) : "");
        String counted = qop.isEmpty() ? "" : param("nc") + ":" + param("cnonce") + ":" + qop + ":";
        String expected = algorithm.hash(ha1 + ":" + nonce() + ":" + counted + algorithm.hash(a2));
        return MessageDigest.isEqual(
                expected.getBytes(UTF_8),
                param("response").toLowerCase(Locale.ROOT).getBytes(UTF_8));
    }
}
