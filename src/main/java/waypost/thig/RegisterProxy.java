package waypost.thig;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** REGISTER, in either mode: the THIG joins Path and Service-Route, and hides what lies behind it (TS 24.229 5.10.2). */
final class RegisterProxy implements Crossing {
    private final Inside inside;
    private final RouteTokens routes;
    private final ViaTokens vias;

    RegisterProxy(Inside inside, RouteTokens routes, ViaTokens vias) {
        this.inside = inside;
        this.routes = routes;
        this.vias = vias;
    }

    @Override
    public Relay cross(SipRequest given, @Nullable Uri entry, Direction direction) {
        SipRequest request = given.without(HeaderNames.RECORD_ROUTE);
        List<NameAddress> path = request.addresses(HeaderNames.PATH);
        if (direction == Direction.INWARD) {
            return new Relay(
                    request.push(HeaderNames.PATH, inside.door()),
                    response -> back(response, path, route -> routes.hideFromTop(route, RouteTokens.INITIAL)));
        }
        SipRequest sent = request.withValues(HeaderNames.VIA, vias.hide(request.values(HeaderNames.VIA)))
                .withAddresses(
                        HeaderNames.PATH, Entries.onTop(inside.door(), routes.hideFromTop(path, RouteTokens.INITIAL)));
        return new Relay(sent, response -> back(response, path, route -> route));
    }

    private SipResponse back(SipResponse given, List<NameAddress> path, UnaryOperator<List<NameAddress>> edit) {
        SipResponse response = given.without(HeaderNames.RECORD_ROUTE);
        if (response.has(HeaderNames.PATH)) {
            response = response.withAddresses(HeaderNames.PATH, Entries.onTop(inside.door(), path));
        }
        if (!response.has(HeaderNames.SERVICE_ROUTE)) {
            return response;
        }
        return response.withAddresses(
                HeaderNames.SERVICE_ROUTE,
                Entries.onTop(inside.door(), edit.apply(response.addresses(HeaderNames.SERVICE_ROUTE))));
    }
}
