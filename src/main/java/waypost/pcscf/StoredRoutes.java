package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.dialog.StoredRoute;
import waypost.net.Flow;
import waypost.pcscf.registration.Registration;
import waypost.proxy.Hop;
import waypost.sip.SipRequest;

/** Serves a phone that sends a request of a dialog along its Service-Route, or along none (TS 24.229 5.2.6.3.9). */
record StoredRoutes(Senders senders, ServiceRoutes serviceRoutes, Dialogs dialogs) {

    /**
     * The dialog's own route, or null if no registration of this flow has such a dialog.
     *
     * @throws Refusal 403 if the request's route leads anywhere else
     */
    @Nullable
    StoredRoute find(Hop hop, SipRequest request, Flow flow) {
        for (Registration registration : senders.candidates(hop.request(), flow)) {
            StoredRoute route = dialogs.storedRoute(registration.id(), request);
            if (route != null) {
                serviceRoutes.checkPreloaded(request, registration);
                hop.note("The " + request.method() + " lacks its dialog's route, so the stored one takes its place.");
                return route;
            }
        }
        return null;
    }
}
