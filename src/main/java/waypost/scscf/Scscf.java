package waypost.scscf;

import waypost.events.Notifier;
import waypost.scscf.registrar.Registrar;
import waypost.scscf.service.InitialRequests;
import waypost.scscf.service.Sessions;

/** The procedures of TS 24.229 5.4, among which {@link ScscfServlet} chooses. */
public record Scscf(Registrar registrar, InitialRequests initialRequests, Sessions sessions, Notifier regEvents) {}
