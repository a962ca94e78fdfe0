package waypost.scscf.service;

import org.jspecify.annotations.Nullable;
import waypost.hss.Subscription;
import waypost.ifc.Situation;
import waypost.sip.Uri;

/** Knows more of an application server than its criterion does, and so can spare it the requests that it would only pass on. */
@FunctionalInterface
public interface ServerFilter {
    /** The URI by which a request goes to the server if its criterion matches, or null to leave the server out. */
    @Nullable
    Uri entryFor(Uri server, Subscription user, Situation situation);
}
