package waypost.pcscf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** Decides in whose name a phone's request goes out (TS 24.229 5.2.6.3.1). */
final class Senders {
    /** A registration, and the one of its identities to assert. */
    record Sender(Registration registration, Registration.Identity identity) {}

    private final Registry registry;
    private final Identities identities;

    Senders(Registry registry, Identities identities) {
        this.registry = registry;
        this.identities = identities;
    }

    /**
     * An emergency call takes the user's emergency registration if there is one, and no other request does (TS 24.229
     * 5.2.10.3).
     *
     * @throws Refusal 403 unless the flow is registered, and From is anonymous or one of the flow's identities
     */
    Sender of(Hop hop, Sending sending, boolean isEmergency) {
        Sender sender = of(hop, sending);
        Registration found = sender.registration();
        if (found.isEmergency() == isEmergency) {
            return sender;
        }
        for (Registration other : registry.find(found.flow(), found.addressOfRecord())) {
            if (other.isEmergency() == isEmergency) {
                return new Sender(other, other.assertable(sender.identity().id()));
            }
        }
        if (isEmergency) {
            return sender;
        }
        throw refusal(
                "emergency-only",
                found.addressOfRecord().uri(),
                found.addressOfRecord() + " has only an emergency registration from " + found.flow()
                        + ", which serves no other requests.");
    }

    /** The registrations of a flow that a request in a dialog may come from. */
    List<Registration> candidates(SipRequest request, Flow flow) {
        Sender named = find(new Sending(flow, null), request.from().uri());
        Registration any = named != null ? named.registration() : registry.only(flow);
        return any == null ? List.of() : registry.find(flow, any.addressOfRecord());
    }

    private Sender of(Hop hop, Sending sending) {
        Flow flow = sending.flow();
        SipRequest request = hop.request();
        Uri from = request.from().uri();
        if (!registry.hasAny(flow)) {
            throw refusal(
                    "not-registered",
                    from,
                    "Nobody is registered from " + flow + ", so the " + request.method() + " of " + identities.of(from)
                            + " is refused: the phone must register first, from the same address and port.");
        }
        Sender named = find(sending, from);
        if (named == null && !isAnonymous(from)) {
            throw refusal(
                    "forged-identity",
                    from,
                    "From names " + identities.of(from) + ", who is not registered from " + flow + ".");
        }
        List<NameAddress> hints = hints(request);
        Sender preferred = preferred(sending, hints);
        if (preferred != null) {
            return preferred;
        }
        Registration registration = named != null ? named.registration() : registry.only(flow);
        if (registration == null) {
            throw new Refusal(
                    403,
                    "ambiguous-sender",
                    "Several users are registered from " + flow
                            + ", so an anonymous request needs P-Preferred-Identity.");
        }
        if (!hints.isEmpty()) {
            hop.note("The phone preferred " + identities.of(hints.get(0).uri())
                    + ", which it has not registered, so its default identity is used.");
        }
        return new Sender(registration, registration.defaultIdentity());
    }

    /** The identity to assert in a called phone's response: the one it prefers, or else the one that was called. */
    Registration.Identity answering(Registration registration, SipRequest request, SipResponse response) {
        List<NameAddress> candidates = hints(response);
        candidates.addAll(readable(request, HeaderNames.P_CALLED_PARTY_ID));
        for (NameAddress candidate : candidates) {
            PublicId id = identities.of(candidate.uri());
            Registration.Identity identity = registration.assertable(id);
            if (identity.id().equals(id)) {
                return identity;
            }
        }
        return registration.defaultIdentity();
    }

    private @Nullable Sender preferred(Sending sending, List<NameAddress> hints) {
        for (NameAddress hint : hints) {
            Sender sender = find(sending, hint.uri());
            if (sender != null) {
                return sender;
            }
        }
        return null;
    }

    private @Nullable Sender find(Sending sending, Uri uri) {
        Flow flow = sending.flow();
        PublicId id = identities.of(uri);
        List<Registration> found = registry.find(flow, id);
        if (found.isEmpty()) {
            // A number may be written as a SIP URI, and a visitor's in a domain whose dial plan is not ours.
            String number = uri.user().startsWith("+")
                    ? identities
                            .of(new Uri("tel", uri.user(), "", HostPort.NO_PORT, Params.NONE, ""))
                            .text()
                    : identities.numberKey(id);
            id = number == null ? id : new PublicId(number);
            found = registry.find(flow, id);
        }
        for (Registration registration : found) {
            if (sending.allows(registration)) {
                return new Sender(registration, registration.assertable(id));
            }
        }
        return null;
    }

    private static List<NameAddress> hints(SipMessage<?> message) {
        List<NameAddress> hints = new ArrayList<>(readable(message, HeaderNames.P_PREFERRED_IDENTITY));
        hints.addAll(readable(message, HeaderNames.P_ASSERTED_IDENTITY));
        return hints;
    }

    /** A hint that cannot be read is no hint. */
    private static List<NameAddress> readable(SipMessage<?> message, String name) {
        try {
            return message.addresses(name);
        } catch (SipSyntaxException e) {
            return List.of();
        }
    }

    /** RFC 3323 4.1.1.3, and the spellings that phones use for it. */
    private static boolean isAnonymous(Uri from) {
        return "anonymous.invalid".equalsIgnoreCase(from.host()) || "anonymous".equalsIgnoreCase(from.user());
    }

    private Refusal refusal(String code, Uri from, String sentence) {
        return new Refusal(
                403,
                Cause.of(code, sentence)
                        .fixAt(Cause.Place.REGISTRATIONS, identities.of(from).text()));
    }
}
