package waypost.pcscf;

import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Attendant;
import waypost.dialog.Dialogs;
import waypost.dialog.Leg;
import waypost.dialog.Party;
import waypost.dialog.Passage;
import waypost.dialog.Seal;
import waypost.dialog.SessionTimers;
import waypost.media.MediaPolicy;
import waypost.media.bearer.ServedPhone;
import waypost.net.Refusal;
import waypost.pcscf.ipsec.Security;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Destination;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** What every request between the network and a registered phone goes through, in a dialog or not. */
final class PhoneSide {
    private final Registry registry;
    private final Security security;
    private final Dialogs dialogs;
    private final RecordRoutes routes;
    private final MediaPolicy media;
    private final SessionTimers timers;
    private final ServedPhones phones;

    PhoneSide(
            Registry registry,
            Security security,
            Dialogs dialogs,
            RecordRoutes routes,
            ServedPhones phones,
            SessionTimers timers) {
        this.registry = registry;
        this.security = security;
        this.dialogs = dialogs;
        this.routes = routes;
        this.phones = phones;
        this.media = phones.media();
        this.timers = timers;
    }

    /** Starts to track a request, if it forms a dialog. */
    @Nullable
    Leg begin(Hop hop, SipRequest request, Party served, PhoneRef phone) {
        if (!request.formsDialog()) {
            return null;
        }
        completeTimer(hop, request);
        Leg leg = dialogs.begin(hop, request, served, phone.registrationId());
        attend(leg, request.callId(), phone);
        return leg;
    }

    /** The leg that an in-dialog request must be record-routed for: only a NOTIFY is (RFC 6665 4.3). */
    @Nullable
    Leg follow(Hop hop, Seal seal, SipRequest request, PhoneRef phone) {
        completeTimer(hop, request);
        Passage passage = dialogs.admit(hop, seal, request);
        Leg leg = passage.leg();
        if (passage.isAdopted()) {
            leg.assignTo(phone.registrationId());
            attend(leg, request.callId(), phone);
            routes.resume(leg);
        }
        return request.is(Methods.NOTIFY) ? leg : null;
    }

    /** A phone's screened request as it leaves for the network, record-routed for {@code leg} if there is one. */
    SipRequest toNetwork(Hop hop, SipRequest request, PhoneRef phone, @Nullable Leg leg) {
        SipRequest outgoing = timers.request(media.fromPhone(hop, request, phones.of(phone, request)));
        if (leg != null) {
            outgoing = routes.fromPhone(hop, outgoing, leg, phone);
        }
        hop.onResponse(response -> routes.shown(withoutFlowFailed(response), phone));
        return outgoing;
    }

    /**
     * Sends a request down a phone's flow, whatever its Request-URI says, and screens the responses.
     *
     * @param answer edits each screened response, and is given the phone's own as well
     */
    void toPhone(Hop hop, PhoneRef phone, @Nullable Leg leg, BinaryOperator<SipResponse> answer) {
        SipRequest request = hop.request();
        Destination destination = security.destination(phone.flow());
        if (destination == null) {
            throw new Refusal(
                    430, "flow-failed", "The phone at " + phone.flow() + " has no IPsec association any more.");
        }
        ServedPhone served = phones.of(phone, request);
        SipRequest outgoing =
                timers.request(media.toPhone(hop, Screen.toPhone(request.without(HeaderNames.ROUTE)), served));
        if (leg != null) {
            outgoing = routes.toPhone(outgoing, leg, phone);
        }
        security.keepUntilAnswered(hop, phone.flow());
        hop.forward(routes.shown(outgoing, phone), destination, (response, fork) -> {
            if (served != null) {
                served.responded(response);
            }
            SipResponse screened = answer.apply(
                    Screen.fromPhone(
                            phone.flow().isWebSocket() ? BrowserAddresses.restored(response) : response, request),
                    response);
            hop.respond(leg == null ? screened : routes.responseFromPhone(screened, request, leg, phone));
        });
    }

    /** RFC 5626 11.5: 430 is for the registrar, which tries other flows, and never for an endpoint. */
    static SipResponse withoutFlowFailed(SipResponse response) {
        return response.status() == 430 ? response.withStatus(480) : response;
    }

    /** A phone's request with the real Contacts in place of those that it was shown. */
    SipRequest restored(SipRequest request) {
        return routes.restored(request);
    }

    /** This comes before the leg's own look at each response, so that the leg sees the timer that was agreed. */
    private void completeTimer(Hop hop, SipRequest request) {
        if (request.is(Methods.INVITE) || request.is(Methods.UPDATE)) {
            hop.onResponse(
                    response -> response.isSuccess() ? timers.response(timers.request(request), response) : response);
        }
    }

    private void attend(Leg leg, String callId, PhoneRef phone) {
        leg.attend(new Attendant() {
            @Override
            public @Nullable Destination destination() {
                return security.destination(phone.current(registry).flow());
            }

            @Override
            public String note() {
                return phone.toString();
            }

            @Override
            public SipRequest shown(SipRequest bye) {
                return routes.shown(bye, phone);
            }

            @Override
            public void onReleased() {
                media.release(callId);
            }

            @Override
            public void onOver() {
                routes.forget(leg);
            }
        });
    }
}
