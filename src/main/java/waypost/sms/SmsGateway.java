package waypost.sms;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sms.pdu.MalformedPduException;
import waypost.sms.pdu.RpMessage;
import waypost.sms.queue.DeliveryId;
import waypost.sms.users.Directory;
import waypost.sms.users.LastRegistration;
import waypost.sms.users.ThirdPartyRegistration;
import waypost.sms.users.User;

/** The rules of {@link SmsServlet}: which part of the gateway a request is for. */
public record SmsGateway(
        Directory directory,
        Submissions submissions,
        DeliveryReports reports,
        PlainTexts texts,
        Deliveries deliveries) {
    static final String ACCEPTED = RpMessage.MEDIA_TYPE + ", " + MessageSender.PLAIN_TEXT;
    private static final int LONGEST_IDENTITY = 255;

    void onMessage(Hop hop) {
        SipRequest request = hop.request();
        requireOwnNetwork(hop);
        NameAddress served = request.address(HeaderNames.P_SERVED_USER);
        String side = served == null ? null : served.param("sescase");
        if (isOwnDelivery(request)) {
            passOn(hop, "The SMS gateway sent this itself");
        } else if (RpMessage.MEDIA_TYPE.equals(request.mediaType()) && !"term".equalsIgnoreCase(side)) {
            onPdu(hop);
        } else if (PlainTexts.takes(request.mediaType()) && !"orig".equalsIgnoreCase(side)) {
            texts.onMessage(hop, assertedIn(request));
        } else {
            passOn(hop, "This is neither an SMS from its sender nor a text for its recipient");
        }
    }

    /** A phone can choose any Call-ID, so a PDU must also have the gateway's asserted identity. */
    private boolean isOwnDelivery(SipRequest request) {
        return DeliveryId.of(request.callId()).isPresent()
                && (!RpMessage.MEDIA_TYPE.equals(request.mediaType())
                        || assertedIn(request).stream().anyMatch(id -> RoleName.of(id.uri()) == RoleName.SMS));
    }

    /** A third-party REGISTER (TS 24.341 5.3.3.2). One that ends a registration changes nothing. */
    void onRegister(Hop hop) {
        SipRequest request = hop.request();
        requireOwnNetwork(hop);
        if ("0".equals(request.header(HeaderNames.EXPIRES))) {
            hop.respond(request.response(200));
            return;
        }
        ThirdPartyRegistration told = ThirdPartyRegistration.of(request);
        List<PublicId> ids = told.identities().stream()
                .map(directory.identities()::of)
                .distinct()
                .toList();
        NameAddress contact = request.address(HeaderNames.CONTACT);
        String scscf = contact != null && contact.uri().isSip() ? contact.uri().toString() : MessageSender.scscfOf(hop);
        hop.await(directory.asserted(ids), user -> {
            List<PublicId> all = directory.hasHss() || ids.size() == 1 ? user.identities() : ids;
            hop.await(directory.remember(new LastRegistration(all, told.devices(), scscf)), isNew -> {
                hop.note("The SMS gateway notes that " + all.get(0) + " is registered.");
                hop.respond(request.response(200).withLines(HeaderNames.EXPIRES, request.headers(HeaderNames.EXPIRES)));
                deliveries.onRegistered(all);
            });
        });
    }

    /** The Request-URI is whatever the SIM holds. It matters only if it names a subscriber who is the centre. */
    private void onPdu(Hop hop) {
        SipRequest request = hop.request();
        List<PublicId> asserted = assertedIn(request);
        if (asserted.isEmpty()) {
            throw new Refusal(403, "no-asserted-identity", "An SMS needs P-Asserted-Identity: From is never believed.");
        }
        PublicId target = directory.identities().of(request.uri());
        if (!directory.hasHss() || !request.has(HeaderNames.ROUTE) || RoleName.of(request.uri()) == RoleName.SMS) {
            read(hop, asserted, false);
            return;
        }
        hop.await(directory.known(target).exceptionally(failure -> Optional.empty()), user -> {
            if (user.filter(User::isService).isPresent()) {
                passOn(hop, "The centre " + target + " is an application server of its own");
            } else {
                read(hop, asserted, user.isPresent() && directory.identities().asNumber(target) == null);
            }
        });
    }

    /** @param namesSubscriber whether a body that is no PDU has somewhere else to go */
    private void read(Hop hop, List<PublicId> asserted, boolean namesSubscriber) {
        byte[] body = hop.request().body();
        RpMessage pdu;
        try {
            pdu = RpMessage.decode(body);
        } catch (MalformedPduException fault) {
            // A delivery must not pass from phone to phone, or anyone could pose as any sender.
            if (namesSubscriber && !RpMessage.claimsToBeFromNetwork(body)) {
                passOn(hop, "The body is no SMS for the centre, and is addressed to a subscriber");
            } else {
                submissions.onMalformed(hop, asserted, fault);
            }
            return;
        }
        hop.note(asserted.get(0) + " sends " + pdu.describe() + ".");
        if (pdu instanceof RpMessage.Data data) {
            submissions.onData(hop, asserted, data);
        } else if (pdu instanceof RpMessage.MemoryAvailable notice) {
            submissions.onMemoryAvailable(hop, asserted, notice);
        } else {
            reports.onReport(hop, asserted, pdu);
        }
    }

    private static void passOn(Hop hop, String why) {
        if (!hop.request().has(HeaderNames.ROUTE)) {
            throw new Refusal(415, "not-for-sms", why + ", and it has no Route to go on by.")
                    .with(HeaderNames.ACCEPT, ACCEPTED);
        }
        hop.note(why + ", so it goes on.");
        hop.forward(hop.request());
    }

    /** A SIP identity before a number. */
    private List<PublicId> assertedIn(SipRequest request) {
        return request.addresses(HeaderNames.P_ASSERTED_IDENTITY).stream()
                .map(address -> directory.identities().of(address.uri()))
                .filter(id -> id.text().length() <= LONGEST_IDENTITY)
                .sorted(Comparator.comparing(PublicId::isTel))
                .distinct()
                .limit(2)
                .toList();
    }

    private static void requireOwnNetwork(Hop hop) {
        if (hop.origin().isForeign()) {
            throw new Refusal(403, "foreign-sender", "Another network reaches the SMS gateway only through an S-CSCF.");
        }
    }
}
