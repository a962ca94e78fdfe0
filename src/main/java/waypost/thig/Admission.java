package waypost.thig;

import java.util.List;
import waypost.auth.VisitedNetwork;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.Origin;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * Decides where another network's initial request may go. Inner nodes trust whatever the THIG sends them, so there are
 * two ways only: to the I-CSCF, or along a token that a registration gave out.
 */
final class Admission {
    private final Node node;
    private final Inside inside;
    private final RouteTokens routes;
    private final ContactTokens contacts;

    Admission(Node node, Inside inside, RouteTokens routes, ContactTokens contacts) {
        this.node = node;
        this.inside = inside;
        this.routes = routes;
        this.contacts = contacts;
    }

    /** The request with the Route that it follows inside. */
    SipRequest admit(SipRequest request, Origin origin) {
        List<NameAddress> route = request.addresses(HeaderNames.ROUTE);
        boolean hasToken = !route.isEmpty() && routes.isOurs(route.get(0)) && !request.is(Methods.REGISTER);
        if ((hasToken || request.is(Methods.REGISTER)) && origin.kind() != Origin.Kind.PARTNER) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "not-a-partner",
                                    origin.network() + " is not a roaming partner, so it cannot serve our users.")
                            .fixAt(Cause.Place.SETTING, NodeSettings.PARTNERS.key()));
        }
        if (hasToken) {
            // The S-CSCF holds a partner to the users who registered through it, and cannot see the source itself.
            return request.withAddresses(HeaderNames.ROUTE, routes.restore(route, RouteTokens.INITIAL))
                    .with(HeaderNames.P_VISITED_NETWORK_ID, origin.network());
        }
        if (!route.stream().allMatch(entry -> isPublic(entry.uri()))) {
            throw noToken();
        }
        Uri target =
                contacts.isToken(request.uri()) ? contacts.restore(request.uri(), Direction.INWARD) : request.uri();
        return (request.is(Methods.REGISTER) ? withVisitedNetwork(request, origin) : request)
                .withUri(target)
                .withAddresses(HeaderNames.ROUTE, List.of(NameAddress.of(node.uri(RoleName.ICSCF))));
    }

    /** The I-CSCF sees only the THIG, so it is here that a partner is held to its own name. */
    private static SipRequest withVisitedNetwork(SipRequest register, Origin origin) {
        String claimed = VisitedNetwork.of(register, origin.network());
        if (!claimed.equals(origin.network())) {
            throw new Refusal(
                    403,
                    "roaming-not-allowed",
                    "A P-CSCF of " + origin.network() + " claims to be in " + SipText.excerpt(claimed) + ".");
        }
        return register.with(HeaderNames.P_VISITED_NETWORK_ID, origin.network());
    }

    /** Other networks may name the I-CSCF, by this node's address or the home domain, but not for originating service. */
    private boolean isPublic(Uri uri) {
        return (uri.user().isEmpty() || RoleName.of(uri) == RoleName.ICSCF)
                && !uri.params().has("orig")
                && (node.isLocal(uri) || uri.host().equalsIgnoreCase(inside.domain()));
    }

    static Refusal noToken() {
        return new Refusal(
                403,
                "route-not-allowed",
                "A request from another network asked for a route that no token of this network gives it.");
    }
}
