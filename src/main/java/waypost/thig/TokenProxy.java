package waypost.thig;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** The {@code token} mode: a record-routing proxy that leaves the dialog as it is. */
final class TokenProxy implements Crossing {
    private final Inside inside;
    private final RouteTokens routes;
    private final ViaTokens vias;
    private final ContactTokens contacts;

    TokenProxy(Inside inside, RouteTokens routes, ViaTokens vias, ContactTokens contacts) {
        this.inside = inside;
        this.routes = routes;
        this.vias = vias;
        this.contacts = contacts;
    }

    @Override
    public Relay cross(SipRequest request, @Nullable Uri entry, Direction direction) {
        return direction == Direction.INWARD ? inward(request) : outward(request);
    }

    private Relay inward(SipRequest request) {
        SipRequest opened = (request.isInDialog() ? alongDialog(request) : request)
                .withValues(HeaderNames.VIA, vias.restore(request.values(HeaderNames.VIA)));
        SipRequest sent =
                Crossing.isRecordRouted(request) ? opened.push(HeaderNames.RECORD_ROUTE, inside.door()) : opened;
        String scope = RouteTokens.dialog(request.callId());
        return new Relay(
                sent,
                response -> recordRoute(
                        contacts.hideInner(response), request, sent, added -> routes.hideFromBottom(added, scope)));
    }

    /** An in-dialog request gets in only by a token: in its Route, or as its target where no inner node record-routed. */
    private SipRequest alongDialog(SipRequest request) {
        List<NameAddress> route = request.addresses(HeaderNames.ROUTE);
        boolean endsInside = route.size() <= 1;
        boolean hasHiddenTarget = endsInside && contacts.isToken(request.uri());
        if (route.isEmpty() ? !hasHiddenTarget : !routes.isOurs(route.get(0))) {
            throw Admission.noToken();
        }
        if (endsInside && !hasHiddenTarget && inside.holds(request.uri())) {
            throw Admission.noToken();
        }
        SipRequest targeted =
                hasHiddenTarget ? request.withUri(contacts.restore(request.uri(), Direction.INWARD)) : request;
        return route.isEmpty()
                ? targeted
                : targeted.withAddresses(
                        HeaderNames.ROUTE, routes.restore(route, RouteTokens.dialog(request.callId())));
    }

    private Relay outward(SipRequest request) {
        List<NameAddress> recorded = Crossing.isRecordRouted(request)
                ? Entries.onTop(
                        inside.door(),
                        routes.hideFromTop(
                                request.addresses(HeaderNames.RECORD_ROUTE), RouteTokens.dialog(request.callId())))
                : List.of();
        SipRequest sent = contacts.hideInner(request)
                .withValues(HeaderNames.VIA, vias.hide(request.values(HeaderNames.VIA)))
                .withAddresses(HeaderNames.RECORD_ROUTE, recorded);
        return new Relay(
                sent,
                response -> recordRoute(response, request, sent, added -> added)
                        .withLines(HeaderNames.FROM, request.headers(HeaderNames.FROM)));
    }

    /** What was recorded before the THIG comes back from memory, so the other side can neither lose nor alter it. */
    private SipResponse recordRoute(
            SipResponse response, SipRequest received, SipRequest sent, UnaryOperator<List<NameAddress>> edit) {
        if (!response.has(HeaderNames.RECORD_ROUTE)) {
            return response;
        }
        if (!Crossing.isRecordRouted(received)) {
            return response.withLines(HeaderNames.RECORD_ROUTE, received.headers(HeaderNames.RECORD_ROUTE));
        }
        List<NameAddress> added = Entries.addedAbove(
                response.addresses(HeaderNames.RECORD_ROUTE),
                sent.values(HeaderNames.RECORD_ROUTE).size());
        return response.withAddresses(
                HeaderNames.RECORD_ROUTE,
                Entries.join(
                        edit.apply(added), Entries.onTop(inside.door(), received.addresses(HeaderNames.RECORD_ROUTE))));
    }
}
