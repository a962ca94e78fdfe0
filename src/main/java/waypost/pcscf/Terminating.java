package waypost.pcscf;

import waypost.dialog.Party;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.CriticalPrivacy;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Privacy;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** A request for a phone, outside a dialog (TS 24.229 5.2.6.4). */
final class Terminating {
    private final Registry registry;
    private final Senders senders;
    private final PhoneSide side;

    Terminating(Registry registry, Senders senders, PhoneSide side) {
        this.registry = registry;
        this.senders = senders;
        this.side = side;
    }

    void onRequest(Hop hop) {
        SipRequest request = hop.request();
        String id = Paths.registrationIdIn(hop.route());
        if (id == null || !hop.origin().isTrusted()) {
            throw new Refusal(
                    403,
                    "not-by-path",
                    "The P-CSCF takes a " + request.method() + " for a phone only from its home network, along the Path"
                            + " of its registration. This one came from a listed peer, but not that way.");
        }
        Registration registration = registry.get(id);
        if (registration == null) {
            // RFC 5626 5.3: this tells the registrar to try the phone's other flows.
            throw new Refusal(
                    430, "flow-failed", "The P-CSCF no longer has the registration of " + request.uri() + ".");
        }
        CriticalPrivacy.check(request);
        checkSecure(request, registration);
        hop.note("The request goes down the flow that "
                + registration.defaultIdentity().id() + " registered over, " + registration.flow() + ".");
        if (Privacy.withholdsIdentity(request)) {
            hop.note("The sender asked for privacy, so the phone is not told the asserted identity.");
        }
        PhoneRef phone = PhoneRef.of(registration, Anonymity.askedBy(request));
        side.toPhone(
                hop,
                phone,
                side.begin(hop, request, Party.CALLEE, phone),
                (screened, given) -> screened.isFailure()
                        ? screened
                        : screened.append(
                                HeaderNames.P_ASSERTED_IDENTITY,
                                senders.answering(registration, request, given).value()));
    }

    /** RFC 5630 5.3. The S-CSCF has put the contact in the Request-URI, and what was dialled in P-Called-Party-ID. */
    private static void checkSecure(SipRequest request, Registration registration) {
        NameAddress called = request.address(HeaderNames.P_CALLED_PARTY_ID);
        Uri dialled = called == null ? request.uri() : called.uri();
        if ("sips".equals(dialled.scheme()) && registration.flow().transport() != Transport.TLS) {
            throw new Refusal(
                            480,
                            Cause.of(
                                            "sips-not-allowed",
                                            "The request is for " + dialled
                                                    + ", which needs TLS, but the phone is registered over "
                                                    + registration.flow() + ".")
                                    .fixAt(
                                            Cause.Place.REGISTRATIONS,
                                            registration.addressOfRecord().text()))
                    .with(HeaderNames.WARNING, "380 waypost \"SIPS Not Allowed\"");
        }
    }
}
