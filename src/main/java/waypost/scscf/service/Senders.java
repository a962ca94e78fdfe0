package waypost.scscf.service;

import java.util.List;
import waypost.auth.ServiceRoute;
import waypost.auth.VisitedNetwork;
import waypost.dialog.RemoteTargets;
import waypost.hss.UserProfile;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.scscf.binding.Binding;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.sip.Via;

/**
 * Finds the registered contact behind an originating request. A P-CSCF asserts what it was told at registration, which
 * may no longer be so, and it may be another network's.
 */
final class Senders {
    private Senders() {}

    /**
     * The id of the sender's binding, or empty if the request does not tell which of them it is.
     *
     * @param contacts those of the asserted user
     * @throws Refusal 403 unless the sender is one of them
     */
    static String bindingOf(Hop hop, UserProfile asserted, List<Binding> contacts) {
        // A partner speaks only for the users who roam in its network. Behind a THIG, the THIG names that network.
        String partner = hop.origin().isForeign() ? hop.origin().network() : VisitedNetwork.of(hop.request(), "");
        List<Binding> there = partner.isEmpty()
                ? contacts
                : contacts.stream()
                        .filter(each -> each.network().equals(partner))
                        .toList();
        if (there.isEmpty()) {
            String where = contacts.isEmpty() ? "" : " through " + partner;
            throw refusal("caller-not-registered", asserted, " is not registered" + where + ", so it cannot call.");
        }
        String named = ServiceRoute.registrationIn(hop.route());
        if (named.isEmpty() && partner.isEmpty()) {
            return "";
        }
        for (Binding binding : there) {
            if (named.isEmpty()
                    ? binding.id().isEmpty() || isSentFrom(hop.request(), binding)
                    : binding.id().equals(named)) {
                return binding.id();
            }
        }
        throw refusal(
                "identity-not-held",
                asserted,
                " is asserted, but the sender's registration has ended or does not hold that identity.");
    }

    /** For a partner's P-CSCF that does not give the Service-Route back whole. */
    private static boolean isSentFrom(SipRequest request, Binding binding) {
        Uri contact = RemoteTargets.of(request);
        List<String> vias = request.values(HeaderNames.VIA);
        return (contact != null && binding.isAt(contact.hostPort()))
                || binding.isAt(Via.parse(vias.get(vias.size() - 1)).sentBy());
    }

    private static Refusal refusal(String code, UserProfile user, String predicate) {
        return new Refusal(
                403,
                Cause.of(code, user.identity().id() + predicate)
                        .fixAt(Cause.Place.REGISTRATIONS, user.subscription().privateId()));
    }
}
