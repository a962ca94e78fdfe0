package waypost.pcscf;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.dialog.Seal;
import waypost.dialog.StoredRoute;
import waypost.dialog.SubscriptionStates;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.proxy.NodeRoute;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Requests within a dialog, in both directions (TS 24.229 5.2.6.3.5 to 5.2.6.3.9, 5.2.6.4.5 to 5.2.6.4.9). */
final class InDialog {
    private final Registry registry;
    private final Dialogs dialogs;
    private final RecordRoutes routes;
    private final PhoneSide side;
    private final SecondFlows flows;
    private final StoredRoutes stored;
    private final PendingRegisters registers;

    InDialog(
            Registry registry,
            Dialogs dialogs,
            RecordRoutes routes,
            PhoneSide side,
            SecondFlows flows,
            StoredRoutes stored,
            PendingRegisters registers) {
        this.registers = registers;
        this.registry = registry;
        this.dialogs = dialogs;
        this.routes = routes;
        this.side = side;
        this.flows = flows;
        this.stored = stored;
    }

    void fromPhone(Hop hop, SipRequest screened, Flow arrival) {
        Flow flow = flows.registeredFlowOf(hop, arrival);
        StoredRoute route = routeOf(hop, screened, flow);
        Seal seal = route.seal();
        SipRequest routed = routes.restored(flow.isWebSocket() ? BrowserAddresses.restored(screened) : screened)
                .withValues(HeaderNames.ROUTE, route.beyond());
        PhoneRef phone = PhoneRef.parse(seal.note());
        if (seal.sender() != seal.served() || !phone.maySendOver(flow, registry)) {
            throw new Refusal(
                    403, "not-a-party", "The phone at " + flow + " is not the party that this request speaks for.");
        }
        if (registry.get(phone.registrationId()) == null && !registry.hasAny(flow) && !windsDown(routed)) {
            throw new Refusal(
                    403,
                    "not-registered",
                    "Nobody is registered from " + flow + " any more, so it may only end its dialogs.");
        }
        SipRequest request = targeted(hop, routed, seal, routed.addresses(HeaderNames.ROUTE));
        PhoneRef current = phone.current(registry);
        side.toNetwork(
                hop,
                request,
                current,
                side.follow(hop, seal, request, current),
                (outgoing, responses) -> hop.forward(outgoing, (response, fork) -> responses.accept(response)));
    }

    /** The route that was hidden from the phone, or the sealed one that it brings, or else the one that it forgot. */
    private StoredRoute routeOf(Hop hop, SipRequest request, Flow flow) {
        List<NameAddress> hidden = routes.hiddenFrom(request, flow, registry);
        if (!hidden.isEmpty()) {
            return opened(hop, hidden.get(0).uri(), hidden.subList(1, hidden.size()));
        }
        StoredRoute forgotten = Dialogs.isSealed(hop.route()) ? null : stored.find(hop, request, flow);
        return forgotten != null ? forgotten : opened(hop, hop.route(), request.addresses(HeaderNames.ROUTE));
    }

    private StoredRoute opened(Hop hop, @Nullable Uri entry, List<NameAddress> beyond) {
        return new StoredRoute(
                dialogs.open(hop, entry, RecordRoutes.binding(beyond)),
                beyond.stream().map(NameAddress::toString).toList());
    }

    void fromNetwork(Hop hop) {
        Seal seal = dialogs.open(hop, hop.route(), "");
        if (seal.sender() == seal.served()) {
            throw new Refusal(403, "not-a-party", "This request for a phone speaks in that phone's own name.");
        }
        PhoneRef phone = PhoneRef.parse(seal.note()).current(registry);
        PhoneSide.Tracked tracked = side.follow(hop, seal, hop.request().without(HeaderNames.ROUTE), phone);
        hop.onResponse(PhoneSide::withoutFlowFailed);
        registers.inOrder(hop, phone.flow(), () -> side.toPhone(hop, phone, tracked, (screened, given) -> screened));
    }

    private static boolean windsDown(SipRequest request) {
        return switch (request.method()) {
            case Methods.ACK, Methods.BYE -> true;
            case Methods.SUBSCRIBE -> "0".equals(request.header(HeaderNames.EXPIRES));
            case Methods.NOTIFY -> SubscriptionStates.isTerminated(request);
            default -> false;
        };
    }

    /** The last proxy of a route sends to the Request-URI, so a phone that could choose it could reach any host. */
    private SipRequest targeted(Hop hop, SipRequest request, Seal seal, List<NameAddress> beyond) {
        Uri target = dialogs.remoteTarget(seal, request);
        if (target == null) {
            boolean endsAtAFlow = !beyond.isEmpty()
                    && NodeRoute.lastRoleOf(beyond.get(beyond.size() - 1).uri()) == RoleName.PCSCF;
            if (!endsAtAFlow && !RecordRoutes.wasMadeFor(seal, request.uri())) {
                throw new Refusal(
                        481, "unknown-target", "The dialog of this request was not set up with " + request.uri() + ".");
            }
            return request;
        }
        if (target.equals(request.uri())) {
            return request;
        }
        hop.note("The Request-URI is put back to the dialog's remote target, " + target + ".");
        return request.withUri(target);
    }
}
