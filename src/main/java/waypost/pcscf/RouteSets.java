package waypost.pcscf;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import waypost.net.Transport;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.Uri;

/** Compares routes by what they mean, since a phone may write them back in another spelling. */
final class RouteSets {
    private static final int DIGEST_BYTES = 9;

    private RouteSets() {}

    /** One line for each URI, whatever the case of its host and the order of its parameters. */
    static String canonical(List<NameAddress> route) {
        StringBuilder text = new StringBuilder(128 * route.size());
        for (NameAddress entry : route) {
            Uri uri = entry.uri();
            text.append(uri.scheme()).append(':').append(uri.user()).append('@').append(place(uri));
            List<Params.Param> params = new ArrayList<>(uri.params().list());
            params.sort(Comparator.comparing(Params.Param::name, String.CASE_INSENSITIVE_ORDER));
            for (Params.Param param : params) {
                String name = param.name().toLowerCase(Locale.ROOT);
                text.append(';').append(name);
                if (param.value() != null && !"lr".equals(name)) {
                    text.append('=').append("transport".equals(name) ? Transport.of(uri) : param.value());
                }
            }
            text.append('\n');
        }
        return text.toString();
    }

    /** Whether two entries lead to the same server, whatever their parameters. */
    static boolean leadAlike(Uri one, Uri other) {
        return one.user().equals(other.user()) && place(one).equals(place(other));
    }

    /** A short stand-in for where a remote target leads. */
    static String digest(@Nullable Uri target) {
        if (target == null) {
            return "";
        }
        try {
            byte[] full = MessageDigest.getInstance("SHA-256")
                    .digest((place(target) + ' ' + target.param("maddr")).getBytes(UTF_8));
            return Base64.getUrlEncoder().encodeToString(Arrays.copyOf(full, DIGEST_BYTES));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no SHA-256", e);
        }
    }

    private static String place(Uri uri) {
        return uri.hostPort().toString().toLowerCase(Locale.ROOT);
    }
}
