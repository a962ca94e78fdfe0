package waypost.pcscf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Leg;
import waypost.dialog.RemoteTargets;
import waypost.dialog.Seal;
import waypost.net.Flow;
import waypost.pcscf.hiding.HiddenRoutes;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/**
 * The P-CSCF's Record-Route entry, which has two faces. The network sees one that names the node's usual port. The phone
 * sees one that names the port and transport that it uses (TS 24.229 5.2.6.3.4), and whose seal also covers the route
 * beyond and the remote target. So neither side can use the other's, and the phone cannot alter what follows its own.
 */
final class RecordRoutes {
    private final Node node;
    private final HiddenContacts contacts;
    private final @Nullable HiddenRoutes hidden;

    /** {@code hidden} is null unless routes are hidden from phones. */
    RecordRoutes(Node node, HiddenContacts contacts, @Nullable HiddenRoutes hidden) {
        this.node = node;
        this.contacts = contacts;
        this.hidden = hidden;
    }

    /** What the phone's face of the entry is bound to. */
    static String binding(List<NameAddress> routeBeyond) {
        return "phone\n" + RouteSets.canonical(routeBeyond);
    }

    /** Whether the phone's face was made for a remote target at this host and port. */
    static boolean wasMadeFor(Seal seal, Uri target) {
        return seal.note().endsWith('.' + RouteSets.digest(target));
    }

    /** Record-routes a phone's request, and shows the phone its own face in the responses. */
    SipRequest fromPhone(Hop hop, SipRequest request, Leg leg, PhoneRef phone) {
        hop.onResponse(response -> response.isFailure() ? response : responseToPhone(response, leg, phone));
        return request.push(HeaderNames.RECORD_ROUTE, networkFace(leg, phone));
    }

    /** Record-routes a request on its way to a phone. */
    SipRequest toPhone(SipRequest request, Leg leg, PhoneRef phone) {
        List<NameAddress> beyond = request.addresses(HeaderNames.RECORD_ROUTE);
        Uri face = phoneFace(leg, phone, beyond, request);
        if (hidden == null) {
            return request.push(HeaderNames.RECORD_ROUTE, face);
        }
        hidden.keep(leg, request.callId(), request.fromTag(), request.toTag(), phone.toString(), face, beyond);
        return request;
    }

    /** Gives a phone's response the Record-Route that its request had, whatever the phone echoed. */
    SipResponse responseFromPhone(SipResponse response, SipRequest answered, Leg leg, PhoneRef phone) {
        if (response.isFailure()) {
            return response;
        }
        if (hidden != null && response.isSuccess()) {
            hidden.store(leg);
        }
        return response.withLines(HeaderNames.RECORD_ROUTE, answered.headers(HeaderNames.RECORD_ROUTE))
                .push(HeaderNames.RECORD_ROUTE, networkFace(leg, phone));
    }

    /** A request as the phone may see it. */
    SipRequest shown(SipRequest request, PhoneRef phone) {
        SipRequest shown = withContactShown(withPartiesShown(request, phone), phone);
        return hidden == null ? shown : shown.without(HeaderNames.VIA).without(HeaderNames.RECORD_ROUTE);
    }

    /** A response as the phone may see it. */
    SipResponse shown(SipResponse response, PhoneRef phone) {
        SipResponse shown = withPartiesShown(response, phone);
        // The Contact of a failure names where to try next, and is no dialog's target.
        shown = response.isFailure() ? shown : withContactShown(shown, phone);
        return hidden == null ? shown : shown.without(HeaderNames.RECORD_ROUTE);
    }

    /** A phone's request with the real Contacts in place of those that it was shown. */
    SipRequest restored(SipRequest request) {
        return contacts.restore(request);
    }

    /** The route that was kept from the sender of this request, our own entry first, or an empty list. */
    List<NameAddress> hiddenFrom(SipRequest request, Flow flow, Registry registry) {
        if (hidden == null) {
            return List.of();
        }
        return hidden.find(request, text -> {
            PhoneRef phone = PhoneRef.parse(text);
            return phone.sendsOver(flow, registry)
                    || (phone.maySendOver(flow, registry) && contacts.wasGivenTo(phone, request));
        });
    }

    /** Notes that a leg which began before a restart is still in use. */
    void resume(Leg leg) {
        if (hidden != null) {
            hidden.resume(leg);
        }
    }

    void forget(Leg leg) {
        if (hidden != null) {
            hidden.forget(leg.id());
        }
    }

    private SipResponse responseToPhone(SipResponse response, Leg leg, PhoneRef phone) {
        int place = leg.placeIn(response.values(HeaderNames.RECORD_ROUTE));
        if (place < 0 && !response.isSuccess()) {
            return response.without(HeaderNames.RECORD_ROUTE);
        }
        if (place < 0 && response.is(Methods.NOTIFY)) {
            return response;
        }
        // A far end that echoes no route gets none, but the phone's requests must still come here.
        List<NameAddress> recorded =
                new ArrayList<>(response.addresses(HeaderNames.RECORD_ROUTE).subList(0, Math.max(place, 0)));
        List<NameAddress> beyond = new ArrayList<>(recorded);
        Collections.reverse(beyond);
        Uri face = phoneFace(leg, phone, beyond, response);
        if (hidden != null && !response.is(Methods.NOTIFY)) {
            hidden.keep(leg, response.callId(), response.toTag(), response.fromTag(), phone.toString(), face, beyond);
            if (response.isSuccess()) {
                hidden.store(leg);
            }
        }
        recorded.add(NameAddress.of(face));
        return response.withAddresses(HeaderNames.RECORD_ROUTE, recorded);
    }

    private <M extends SipMessage<M>> M withPartiesShown(M message, PhoneRef phone) {
        M shown = phone.anonymity().applyTo(message);
        return phone.flow().isWebSocket() ? BrowserAddresses.shown(shown, node.domain()) : shown;
    }

    private <M extends SipMessage<M>> M withContactShown(M message, PhoneRef phone) {
        return hidden != null || phone.anonymity().header() ? contacts.hide(message, phone) : message;
    }

    private Uri networkFace(Leg leg, PhoneRef phone) {
        return leg.entry(node.uri(RoleName.PCSCF), phone.toString(), "");
    }

    private Uri phoneFace(Leg leg, PhoneRef phone, List<NameAddress> beyond, SipMessage<?> fromFarEnd) {
        Uri base = node.address().uri(RoleName.PCSCF, phone.flow());
        return leg.entry(
                base, phone.toString() + '.' + RouteSets.digest(RemoteTargets.of(fromFarEnd)), binding(beyond));
    }
}
