package waypost.scscf.registrar;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import waypost.auth.ServiceRoute;
import waypost.gruu.Gruus;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Registration;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Writes the 200 to a REGISTER (TS 24.229 5.4.1.2.2F). */
final class Confirmations {
    private final Uri self;
    private final Gruus gruus;

    Confirmations(Node node, Gruus gruus) {
        this.self = node.uri(RoleName.SCSCF);
        this.gruus = gruus;
    }

    SipResponse confirm(SipRequest request, UserProfile user, List<Binding> bindings, boolean isEmergency, long now) {
        Uri gruuBase = request.lists(HeaderNames.SUPPORTED, "gruu") || request.lists(HeaderNames.REQUIRE, "gruu")
                ? sipIdentity(user)
                : null;
        List<NameAddress> contacts = new ArrayList<>(bindings.size());
        for (Binding binding : bindings) {
            NameAddress contact = binding.contact().withParam("expires", Long.toString(binding.secondsLeft(now)));
            contacts.add(
                    gruuBase == null || binding.instance().isEmpty() ? contact : withGruus(contact, binding, gruuBase));
        }
        SipResponse ok = request.response(200)
                .withLines(HeaderNames.PATH, request.headers(HeaderNames.PATH))
                .withAddresses(HeaderNames.CONTACT, contacts);
        if (bindings.isEmpty()) {
            return ok;
        }
        String associated = user.subscription().usableIds().stream()
                .map(PublicId::bracketed)
                .collect(Collectors.joining(", "));
        // TS 24.229 5.4.8.2: emergency calls do not pass the S-CSCF.
        SipResponse routed = isEmergency
                ? ok
                : ok.append(
                        HeaderNames.SERVICE_ROUTE,
                        ServiceRoute.entry(self, idOfSender(request, bindings)).bracketed());
        return routed.append(HeaderNames.P_ASSOCIATED_URI, associated);
    }

    /** The id of the contact that this Call-ID set last. */
    private static String idOfSender(SipRequest request, List<Binding> bindings) {
        return Registration.ordinary(bindings).stream()
                .filter(binding -> binding.callId().equals(request.callId()))
                .max(Comparator.comparingLong(Binding::cseq))
                .map(Binding::id)
                .orElse("");
    }

    private NameAddress withGruus(NameAddress contact, Binding binding, Uri identity) {
        return contact.withParam(
                        "pub-gruu",
                        SipText.quote(
                                Gruus.publicFor(identity, binding.instance()).toString()))
                .withParam(
                        "temp-gruu",
                        SipText.quote(
                                gruus.temporaryFor(identity, binding.mark()).toString()));
    }

    /** The registered identity, or another of its set if no call could reach that one by a GRUU. */
    private static @Nullable Uri sipIdentity(UserProfile user) {
        if (!user.isBarred() && !user.identity().id().isTel()) {
            return user.identity().id().uri();
        }
        return user.subscription().usableIds().stream()
                .filter(id -> !id.isTel())
                .findFirst()
                .map(PublicId::uri)
                .orElse(null);
    }
}
