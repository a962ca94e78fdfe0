package waypost.thig;

import java.util.List;
import waypost.config.Settings;
import waypost.keys.KeyRing;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Takes requests across the border for {@link ThigServlet}, in either direction. */
public final class Thig {
    private final Node node;
    private final Inside inside;
    private final RouteTokens routes;
    private final ContactTokens contacts;
    private final Admission admission;
    private final Scrubber scrubber;
    private final Crossing registrations;
    private final Crossing sessions;

    public Thig(Settings settings, Node node, KeyRing keys) {
        this.node = node;
        TokenCipher cipher = new TokenCipher(keys);
        inside = new Inside(settings, node.address(), node.peers());
        routes = new RouteTokens(cipher, inside);
        contacts = new ContactTokens(cipher, inside);
        admission = new Admission(node, inside, routes, contacts);
        scrubber = new Scrubber(inside);
        ViaTokens vias = new ViaTokens(cipher, inside);
        registrations = new RegisterProxy(inside, routes, vias);
        sessions = settings.get(ThigSettings.MODE) == ThigSettings.Mode.B2BUA
                ? new BackToBack(cipher, inside, contacts)
                : new TokenProxy(inside, routes, vias, contacts);
    }

    void onRegister(Hop hop) {
        relay(hop, registrations);
    }

    void onSessionRequest(Hop hop) {
        relay(hop, sessions);
    }

    private void relay(Hop hop, Crossing crossing) {
        if (hop.origin().isForeign()) {
            enter(hop, crossing);
        } else if (hop.request().isInDialog()) {
            leaveInDialog(hop, crossing);
        } else {
            leave(hop, crossing);
        }
    }

    private void enter(Hop hop, Crossing crossing) {
        SipRequest request = hop.request();
        SipRequest admitted = request.isInDialog() ? request : admission.admit(request, hop.origin());
        Crossing.Relay relay = cross(hop, crossing, admitted, Direction.INWARD);
        hop.onResponse(scrubber::scrub);
        if (!request.isInDialog()) {
            boolean isToIcscf = RoleName.of(admitted.nextHop()) == RoleName.ICSCF;
            hop.note("Let in from " + hop.origin().network()
                    + (isToIcscf ? ", to the I-CSCF" : ", along the route that its token holds")
                    + asLeg(request, relay) + ".");
        }
        hop.forward(relay.request());
    }

    private void leave(Hop hop, Crossing crossing) {
        SipRequest request =
                hop.request().withUri(contacts.restoreIfHidden(hop.request().uri(), Direction.OUTWARD));
        hop.await(node.locator().locate(request.nextHop()), targets -> {
            if (isInside(targets)) {
                hop.note("The next hop is inside this network, so nothing is hidden.");
                hop.forward(request);
                return;
            }
            Crossing.Relay relay =
                    cross(hop, crossing, withReturnRouteHidden(speakingForPcscf(request)), Direction.OUTWARD);
            hop.note("Sent out to " + targets.get(0).name() + " with the inner nodes hidden" + asLeg(request, relay)
                    + ".");
            hop.forward(scrubber.scrub(relay.request()));
        });
    }

    /** The outer half of a dialog's route is another network's word, which must not lead back in. */
    private void leaveInDialog(Hop hop, Crossing crossing) {
        SipRequest outgoing =
                cross(hop, crossing, hop.request(), Direction.OUTWARD).request();
        hop.await(node.locator().locate(outgoing.nextHop()), targets -> {
            if (isInside(targets)) {
                throw new Refusal(
                        403, "route-not-allowed", "The other network's route for this dialog leads to a node of ours.");
            }
            hop.forward(scrubber.scrub(outgoing));
        });
    }

    private Crossing.Relay cross(Hop hop, Crossing crossing, SipRequest request, Direction direction) {
        Crossing.Relay relay = crossing.cross(request, hop.route(), direction);
        hop.onResponse(relay.back());
        if (!request.isInDialog() && isNewLeg(request, relay)) {
            node.trace().link(request.callId(), relay.request().callId());
        }
        return relay;
    }

    /** A visitor's home network lets the nodes in Path watch the registration, and there it sees the THIG alone. */
    private SipRequest speakingForPcscf(SipRequest request) {
        NameAddress sender = request.address(HeaderNames.P_ASSERTED_IDENTITY);
        return sender != null && RoleName.of(sender.uri()) == RoleName.PCSCF && inside.holds(sender.uri())
                ? request.with(HeaderNames.P_ASSERTED_IDENTITY, inside.door().bracketed())
                : request;
    }

    /** A Route that comes back to us after an outside hop, as one to an application server does, comes back by the THIG. */
    private SipRequest withReturnRouteHidden(SipRequest request) {
        List<NameAddress> route = request.addresses(HeaderNames.ROUTE);
        for (int i = 1; i < route.size(); i++) {
            Uri uri = route.get(i).uri();
            if (inside.holds(uri) && !inside.isDoor(uri)) {
                List<NameAddress> hidden = routes.hideFromTop(route.subList(i, route.size()), RouteTokens.INITIAL);
                return request.withAddresses(
                        HeaderNames.ROUTE, Entries.join(route.subList(0, i), Entries.onTop(inside.door(), hidden)));
            }
        }
        return request;
    }

    private boolean isInside(List<Locator.Target> targets) {
        return targets.stream().anyMatch(target -> inside.holds(target.address()));
    }

    private static boolean isNewLeg(SipRequest request, Crossing.Relay relay) {
        return !relay.request().callId().equals(request.callId());
    }

    private static String asLeg(SipRequest request, Crossing.Relay relay) {
        return isNewLeg(request, relay) ? ", as a new leg" : "";
    }
}
