package waypost.pcscf;

import java.util.List;
import waypost.dialog.Party;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** A phone's request outside a dialog (TS 24.229 5.2.6.3). */
final class Originating {
    private final Node node;
    private final Senders senders;
    private final PhoneSide side;
    private final ServiceCalls services;
    private final ServiceRoutes routes;

    Originating(Node node, ServiceRoutes routes, Senders senders, PhoneSide side, ServiceCalls services) {
        this.node = node;
        this.senders = senders;
        this.side = side;
        this.services = services;
        this.routes = routes;
    }

    void onRequest(Hop hop, SipRequest screened, Flow flow) {
        String service = services.serviceOf(screened);
        if (service != null && ServiceCalls.isEmergency(service)) {
            hop.onResponse(response -> services.alternative(hop, response));
        }
        Senders.Sender sender = senders.of(hop, flow);
        Registration registration = sender.registration();
        Uri serviceRoute = service == null ? null : services.routeOf(service);
        if (service == null) {
            checkPreloaded(screened, registration);
        }
        hop.note("The P-CSCF asserts " + sender.identity().id() + ", who is registered over " + flow + ".");
        SipRequest asserted = screened.without(HeaderNames.ROUTE)
                .append(HeaderNames.P_ASSERTED_IDENTITY, sender.identity().value())
                .append(HeaderNames.P_CHARGING_VECTOR, Charging.vector());
        PhoneRef phone = PhoneRef.of(registration);
        SipRequest outgoing = side.toNetwork(hop, asserted, phone, side.begin(hop, asserted, Party.CALLER, phone));
        if (service == null || serviceRoute == null) {
            routes.forward(hop, outgoing, registration);
            return;
        }
        hop.note(
                "This is a request for urn:service:" + service + ", which the settings route to " + serviceRoute + ".");
        if (services.isSubscriber(serviceRoute)) {
            routes.forward(hop, outgoing.withUri(serviceRoute), registration);
        } else {
            services.forward(hop, outgoing, service, serviceRoute);
        }
    }

    /** A phone may preload nothing, or its Service-Route, whole or in part. Either way the stored one is used. */
    private void checkPreloaded(SipRequest request, Registration registration) {
        List<NameAddress> preloaded = request.addresses(HeaderNames.ROUTE);
        while (!preloaded.isEmpty() && isOutboundProxy(preloaded.get(0).uri())) {
            preloaded = preloaded.subList(1, preloaded.size());
        }
        if (preloaded.isEmpty()
                || RouteSets.startsWith(registration.serviceRoute(), preloaded)
                || RouteSets.startsWith(registration.formerServiceRoute(), preloaded)) {
            return;
        }
        throw new Refusal(
                403,
                Cause.of(
                                "forged-route",
                                "The phone's Route leads to "
                                        + preloaded.get(0).uri().withParams(Params.NONE)
                                        + ", which is neither this P-CSCF's address nor the Service-Route that the"
                                        + " phone was given.")
                        .fixAt(Cause.Place.SETTING, NodeSettings.ADVERTISED_ADDRESS.key()));
    }

    private boolean isOutboundProxy(Uri route) {
        return node.isLocal(route) && (route.user().isEmpty() || RoleName.of(route) == RoleName.PCSCF);
    }
}
