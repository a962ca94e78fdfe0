package waypost.scscf.binding;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import waypost.identity.Escapes;
import waypost.net.Transport;
import waypost.sip.Params;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Compares contacts as RFC 3261 19.1.4 does, except that naming the default transport makes no difference. */
final class ContactUris {
    /** Parameters that make two URIs differ even if only one has them. */
    private static final List<String> DECISIVE = List.of("user", "ttl", "method", "maddr");

    private ContactUris() {}

    static boolean areEqual(Uri one, Uri other) {
        return one.port() == other.port()
                && one.host().equalsIgnoreCase(other.host())
                && one.scheme().equals(other.scheme())
                && Escapes.decode(one.user()).equals(Escapes.decode(other.user()))
                && Transport.of(one) == Transport.of(other)
                && (one.params().equals(other.params()) || agree(valuesOf(one), valuesOf(other)))
                && headersOf(one).equals(headersOf(other));
    }

    private static boolean agree(Map<String, String> one, Map<String, String> other) {
        return DECISIVE.stream().allMatch(name -> one.containsKey(name) == other.containsKey(name))
                && one.entrySet().stream()
                        .allMatch(param -> param.getValue()
                                .equalsIgnoreCase(other.getOrDefault(param.getKey(), param.getValue())));
    }

    private static Map<String, String> valuesOf(Uri uri) {
        Map<String, String> values = new HashMap<>();
        for (Params.Param param : uri.params().list()) {
            values.putIfAbsent(
                    param.name().toLowerCase(Locale.ROOT),
                    Escapes.decode(Objects.requireNonNullElse(param.value(), "")));
        }
        return values;
    }

    private static Set<String> headersOf(Uri uri) {
        return uri.headers().isEmpty()
                ? Set.of()
                : SipText.split(uri.headers(), '&').stream()
                        .map(header -> Escapes.decode(header).toLowerCase(Locale.ROOT))
                        .collect(Collectors.toSet());
    }
}
