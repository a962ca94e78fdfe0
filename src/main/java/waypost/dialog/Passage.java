package waypost.dialog;

import waypost.sip.SipRequest;

/**
 * An in-dialog request that a role has let through.
 *
 * @param request what to forward: a NOTIFY has the role's Record-Route entry again (RFC 6665 4.3)
 * @param isAdopted whether this request made the leg known again after a restart
 */
public record Passage(Leg leg, Seal seal, SipRequest request, boolean isAdopted) {}
