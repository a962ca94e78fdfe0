package waypost.thig;

import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.Uri;

/**
 * Hides the inner part of a route list (TS 24.229 5.10.4). A request enters and leaves the network only by a THIG, so
 * whatever stands between the end of a list and the nearest THIG is inner, known to the settings or not.
 *
 * <p>A token holds its entries in the order of travel for the side that is given it. The callee gets its token in the
 * request, and the caller gets another in the response, so each opens in the right order.
 */
final class RouteTokens {
    static final String TOKENIZED_BY = "tokenized-by";

    /** The scope of tokens that serve initial requests, as those of Service-Route and Path do. */
    static final String INITIAL = "initial";

    private final TokenCipher cipher;
    private final Inside inside;
    private final Params marks;

    RouteTokens(TokenCipher cipher, Inside inside) {
        this.cipher = cipher;
        this.inside = inside;
        marks = Params.NONE.with("lr", null).with(TOKENIZED_BY, inside.domain());
    }

    static String dialog(String callId) {
        return "dialog " + callId;
    }

    /** Hides the first entries, for a side that will use the list from the top. */
    List<NameAddress> hideFromTop(List<NameAddress> entries, String scope) {
        int end = 0;
        while (end < entries.size() && !inside.isDoor(entries.get(end).uri())) {
            end++;
        }
        if (end == 0) {
            return entries;
        }
        String token = cipher.seal(Entries.pack(entries.subList(0, end)), bound(scope, end < entries.size()));
        Uri hidden =
                Uri.sip(token, new HostPort(inside.domain(), HostPort.NO_PORT)).withParams(marks);
        return Entries.join(List.of(NameAddress.of(hidden)), entries.subList(end, entries.size()));
    }

    /** Hides the last entries, for a caller, who reverses the list. */
    List<NameAddress> hideFromBottom(List<NameAddress> entries, String scope) {
        return Entries.reversed(hideFromTop(Entries.reversed(entries), scope));
    }

    /** Whether an entry is marked as this network's token, in the URI or beside it. */
    boolean isOurs(NameAddress entry) {
        String owner = entry.uri().param(TOKENIZED_BY);
        return inside.domain().equalsIgnoreCase(owner == null ? entry.param(TOKENIZED_BY) : owner);
    }

    /** Opens the token on top of a Route. What follows it must be as it was, a THIG or nothing: outsiders pick no inner hop. */
    List<NameAddress> restore(List<NameAddress> route, String scope) {
        List<NameAddress> rest = route.subList(1, route.size());
        if (!rest.isEmpty() && !inside.isDoor(rest.get(0).uri())) {
            throw TokenCipher.forged(HeaderNames.ROUTE);
        }
        String packed = cipher.require(route.get(0).uri().user(), bound(scope, !rest.isEmpty()), HeaderNames.ROUTE);
        return Entries.join(Entries.unpack(packed), rest);
    }

    private static String bound(String scope, boolean doorFollows) {
        return (doorFollows ? "transit " : "route ") + scope;
    }
}
