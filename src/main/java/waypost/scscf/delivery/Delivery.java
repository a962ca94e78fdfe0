package waypost.scscf.delivery;

import java.util.Comparator;
import java.util.List;
import waypost.config.Settings;
import waypost.gruu.Gruus;
import waypost.hss.Subscription;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.ContactEvent;
import waypost.scscf.binding.Departures;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** Sends a request to its user's registered devices. */
public final class Delivery {
    /** Stands between a user's devices and the rest of the call. */
    public interface Observer {
        /** Hears which binding is the callee: an empty id while several may be. */
        default void servedBy(String bindingId) {}

        /** Edits each response of a device that is no failure. */
        default SipResponse screened(SipResponse response) {
            return response;
        }
    }

    private final Bindings bindings;
    private final Departures departures;
    private final Gruus gruus;
    private final int mostForks;

    public Delivery(Bindings bindings, Departures departures, Gruus gruus, Settings settings) {
        this.bindings = bindings;
        this.departures = departures;
        this.gruus = gruus;
        this.mostForks = settings.get(ScscfSettings.MAX_FORKS);
    }

    public void deliver(Hop hop, SipRequest request, UserProfile callee) {
        deliver(hop, request, callee, new Observer() {});
    }

    public void deliver(Hop hop, SipRequest request, UserProfile callee, Observer observer) {
        Subscription user = callee.subscription();
        PublicId id = callee.identity().id();
        List<Binding> live = bindings.table().contactsOf(user);
        if (live.isEmpty()) {
            throw unavailable("callee-not-registered", departures.explain(id, user), user);
        }
        List<Binding> named = Gruus.isGruu(request.uri()) ? namedBy(request.uri(), live) : live;
        if (named.isEmpty()) {
            // RFC 5627 6.1: a public GRUU outlives its registration, and a temporary one does not.
            String sentence = "The GRUU names a device of " + id + " that is not registered.";
            throw gruus.open(request.uri()) == null
                    ? unavailable("device-not-registered", sentence, user)
                    : new Refusal(404, "gruu-expired", sentence);
        }
        Plan plan = Plan.of(request, CallerPreferences.apply(request, named), mostForks);
        if (plan.rounds().isEmpty()) {
            throw unavailable(
                    "no-matching-device",
                    "The caller's Accept-Contact or Reject-Contact excludes every device of " + id + ".",
                    user);
        }
        hop.note(describe(id, plan));
        SipRequest addressed =
                request.with(HeaderNames.P_CALLED_PARTY_ID, request.uri().bracketed());
        observer.servedBy("");
        new Search(hop, addressed, user, plan, observer, dead -> forget(user, dead)).nextRound();
    }

    /** An in-dialog request whose target is a GRUU of this user, with the device's contact in its place. */
    public SipRequest retargeted(SipRequest request, Subscription user) {
        return namedBy(request.uri(), bindings.table().contactsOf(user)).stream()
                .max(Comparator.comparingLong(Binding::refreshedAt))
                .map(binding -> request.withUri(binding.contact().uri()))
                .orElse(request);
    }

    private List<Binding> namedBy(Uri gruu, List<Binding> live) {
        Gruus.Hidden hidden = gruus.open(gruu);
        return live.stream()
                .filter(binding -> hidden == null
                        ? Gruus.names(gruu, binding.instance())
                        : binding.mark().equals(hidden.mark()))
                .findFirst()
                .map(device -> live.stream().filter(device::isOfSameDevice).toList())
                .orElse(List.of());
    }

    private void forget(Subscription user, Binding dead) {
        // If this write fails, the next request finds the flow dead again.
        var unused = bindings.remove(user, ContactEvent.DEACTIVATED, dead::equals);
    }

    private static String describe(PublicId id, Plan plan) {
        int devices = plan.rounds().stream().mapToInt(List::size).sum();
        String where = devices == 1
                ? "its contact "
                        + plan.rounds().get(0).get(0).flows().get(0).contact().uri()
                : devices + " devices"
                        + (plan.rounds().size() == 1
                                ? " at once"
                                : " in " + plan.rounds().size() + " rounds");
        String cut = plan.leftOut() == 0 ? "" : " The limit scscf.max-forks leaves out " + plan.leftOut() + " more.";
        return id + " is registered, so the request goes to " + where + "." + cut;
    }

    private static Refusal unavailable(String code, String sentence, Subscription user) {
        return new Refusal(480, Cause.of(code, sentence).fixAt(Cause.Place.REGISTRATIONS, user.privateId()));
    }
}
