package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Party;
import waypost.net.Flow;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Hop;
import waypost.proxy.ResponseHandler;
import waypost.sip.EmergencyMark;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** A phone's request outside a dialog (TS 24.229 5.2.6.3). */
final class Originating {
    private final SecondFlows flows;
    private final Senders senders;
    private final PhoneSide side;
    private final ServiceCalls services;
    private final ServiceRoutes routes;

    Originating(SecondFlows flows, ServiceRoutes routes, Senders senders, PhoneSide side, ServiceCalls services) {
        this.flows = flows;
        this.senders = senders;
        this.side = side;
        this.services = services;
        this.routes = routes;
    }

    void onRequest(Hop hop, SipRequest given, Flow arrival) {
        SipRequest screened = side.restored(given);
        String service = services.serviceOf(screened);
        if (service != null && ServiceCalls.isEmergency(service)) {
            hop.onResponse(response -> services.alternative(hop, response));
        }
        flows.identify(hop, screened, arrival, (request, sending) -> forward(hop, request, sending, service));
    }

    private void forward(Hop hop, SipRequest screened, Sending sending, @Nullable String service) {
        Senders.Sender sender = senders.of(hop, sending, service != null && ServiceCalls.isEmergency(service));
        Registration registration = sender.registration();
        Uri serviceRoute = service == null ? null : services.routeOf(service);
        if (service == null) {
            routes.checkPreloaded(screened, registration);
        }
        hop.note("The P-CSCF asserts " + sender.identity().id() + ", who is registered over " + sending.flow() + ".");
        SipRequest asserted = screened.without(HeaderNames.ROUTE)
                .append(HeaderNames.P_ASSERTED_IDENTITY, sender.identity().value())
                .append(HeaderNames.P_CHARGING_VECTOR, Charging.vector());
        PhoneRef phone = PhoneRef.of(registration);
        if (serviceRoute != null) {
            hop.note("This is a request for urn:service:" + service + ", which the settings route to " + serviceRoute
                    + ".");
        }
        side.toNetwork(hop, asserted, phone, side.begin(hop, asserted, Party.CALLER, phone), (outgoing, responses) -> {
            ResponseHandler handler = (response, fork) -> responses.accept(response);
            if (service == null || serviceRoute == null) {
                routes.forward(hop, outgoing, registration, handler);
            } else if (services.isSubscriber(serviceRoute)) {
                SipRequest marked = ServiceCalls.isEmergency(service) ? EmergencyMark.addTo(outgoing) : outgoing;
                routes.forward(hop, marked.withUri(serviceRoute), registration, handler);
            } else {
                services.forward(hop, outgoing, service, serviceRoute, handler);
            }
        });
    }
}
