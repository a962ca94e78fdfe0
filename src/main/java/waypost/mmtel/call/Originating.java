package waypost.mmtel.call;

import org.jspecify.annotations.Nullable;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.users.ServedUser;
import waypost.proxy.Hop;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;

/** The services of a calling user. */
public record Originating(Barring barring, Tracking tracking, IdentityRestriction restriction) {
    public void onInvite(Hop hop, ServedUser user, Simservs services) {
        IdentityPrefix prefix = IdentityPrefix.of(hop.request().uri());
        SipRequest invite = prefix == null ? hop.request() : hop.request().withUri(prefix.rest());
        barring.ofOutgoing(hop, invite, user, services).ifPresent(refusal -> {
            throw refusal;
        });
        if (!user.isAmong(barring.users().assertedIn(invite))) {
            hop.note("No barring of " + user.id() + " applies to this call, which is someone else's, so it goes on.");
            hop.forward(invite);
        } else if (withholds(hop, user, services, prefix)) {
            SipRequest tracked = tracking.join(hop, IdentityRestriction.withAnonymousFrom(invite), user, true)
                    .request();
            hop.forward(restriction.fromCaller(hop, tracked));
        } else {
            hop.forward(tracking.join(hop, invite, user, false).request());
        }
    }

    /** Temporary mode (TS 24.607 4.5.2.4): what the caller asks for this call beats their default. */
    private boolean withholds(Hop hop, ServedUser user, Simservs services, @Nullable IdentityPrefix prefix) {
        boolean withholds = prefix == null
                ? services.restrictsIdentity() && !Privacy.asks(hop.request(), "none")
                : prefix.withholds();
        if (withholds && barring.emergency().isFor(hop.request())) {
            hop.note("This is an emergency call, so the identity of " + user.id() + " is not withheld.");
            return false;
        }
        if (withholds) {
            hop.note(user.id() + " withholds their identity " + (prefix == null ? "by default" : "for this call")
                    + ", so the callee sees an anonymous caller.");
        } else if (services.restrictsIdentity()) {
            hop.note(user.id() + " withholds their identity by default, but asked to show it for this call.");
        } else {
            hop.note("No barring of " + user.id() + " applies, so the call goes on.");
        }
        return withholds;
    }
}
