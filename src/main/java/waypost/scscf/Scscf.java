package waypost.scscf;

import waypost.events.Notifier;
import waypost.proxy.Hop;
import waypost.proxy.Role;
import waypost.proxy.RoleName;
import waypost.scscf.registrar.Registrar;
import waypost.scscf.service.InitialRequests;
import waypost.scscf.service.Sessions;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The S-CSCF role: it hands each request to the part that serves it. */
public final class Scscf implements Role {
    private final Registrar registrar;
    private final InitialRequests initialRequests;
    private final Sessions sessions;
    private final Notifier regEvents;

    public Scscf(Registrar registrar, InitialRequests initialRequests, Sessions sessions, Notifier regEvents) {
        this.registrar = registrar;
        this.initialRequests = initialRequests;
        this.sessions = sessions;
        this.regEvents = regEvents;
    }

    @Override
    public void onRequest(Hop hop) {
        SipRequest request = hop.request();
        boolean isForThisRole = hop.route() == null && !request.has(HeaderNames.ROUTE);
        if (request.is(Methods.REGISTER)) {
            registrar.onRegister(hop);
        } else if (isForThisRole && request.is(Methods.SUBSCRIBE) && request.isInDialog()) {
            regEvents.onSubscribe(hop);
        } else if (request.isInDialog() || request.is(Methods.ACK)) {
            sessions.onRequestInDialog(hop);
        } else if (isForThisRole && request.is(Methods.OPTIONS) && namesNoUser(request.uri())) {
            hop.respond(request.response(200));
        } else {
            initialRequests.onRequest(hop);
        }
    }

    @Override
    public boolean vouchesFor(SipRequest request) {
        return initialRequests.isExpectedBack(request);
    }

    private static boolean namesNoUser(Uri uri) {
        return uri.user().isEmpty() || RoleName.of(uri) == RoleName.SCSCF;
    }
}
