package waypost.pcscf;

import java.util.function.BinaryOperator;
import java.util.function.Consumer;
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
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Destination;
import waypost.proxy.Hop;
import waypost.relay.Endpoint;
import waypost.relay.MediaPath;
import waypost.relay.Relay;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** What every request between the network and a registered phone goes through, in a dialog or not. */
final class PhoneSide {

    /**
     * A request that has been noted in its dialog, if it has one.
     *
     * @param leg the leg to record-route it for, or null
     */
    record Tracked(@Nullable Leg leg, MediaPath media) {}

    private final Registry registry;
    private final Security security;
    private final Dialogs dialogs;
    private final RecordRoutes routes;
    private final MediaPolicy media;
    private final Relay relay;
    private final SessionTimers timers;
    private final ServedPhones phones;

    PhoneSide(
            Registry registry,
            Security security,
            Dialogs dialogs,
            RecordRoutes routes,
            ServedPhones phones,
            Relay relay,
            SessionTimers timers) {
        this.registry = registry;
        this.security = security;
        this.dialogs = dialogs;
        this.routes = routes;
        this.phones = phones;
        this.media = phones.media();
        this.relay = relay;
        this.timers = timers;
    }

    /** Starts to track a request, if it forms a dialog. */
    Tracked begin(Hop hop, SipRequest request, Party served, PhoneRef phone) {
        if (!request.formsDialog()) {
            return new Tracked(null, MediaPath.DIRECT);
        }
        completeTimer(hop, request);
        Leg leg = dialogs.begin(hop, request, served, phone.registrationId());
        attend(leg, request.callId(), phone);
        return new Tracked(
                leg,
                request.is(Methods.INVITE)
                        ? relay.begin(leg.id(), request.callId(), () -> endpoint(phone))
                        : MediaPath.DIRECT);
    }

    /** Follows a request in its dialog. Only a NOTIFY is record-routed again (RFC 6665 4.3). */
    Tracked follow(Hop hop, Seal seal, SipRequest request, PhoneRef phone) {
        completeTimer(hop, request);
        Passage passage = dialogs.admit(hop, seal, request);
        Leg leg = passage.leg();
        if (passage.isAdopted()) {
            leg.assignTo(phone.registrationId());
            attend(leg, request.callId(), phone);
            routes.resume(leg);
            if (leg.hasCall() || request.is(Methods.BYE)) {
                relay.resume(leg.id(), request.callId(), () -> endpoint(phone));
            }
        }
        MediaPath path = relay.of(leg.id());
        if (request.is(Methods.BYE)) {
            // Its sender has stopped its media, whatever the response will be (RFC 3261 15.1.1).
            endMediaIfOver(leg);
        }
        return new Tracked(request.is(Methods.NOTIFY) ? leg : null, path);
    }

    /** Hands a phone's screened request to {@code forwarder}, as it must leave for the network. */
    void toNetwork(Hop hop, SipRequest request, PhoneRef phone, Tracked tracked, MediaPath.Forwarder forwarder) {
        // Media policy and the PDF see SDP as the phone sends and gets it, so they stand on its side of the relay.
        SipRequest outgoing = timers.request(media.fromPhone(hop, request, phones.of(phone, request)));
        if (tracked.leg() != null) {
            outgoing = routes.fromPhone(hop, outgoing, tracked.leg(), phone);
        }
        hop.onResponse(response -> routes.shown(withoutFlowFailed(response), phone));
        tracked.media().carry(hop, outgoing, true, forwarder, hop::respond);
    }

    /**
     * Sends a request down a phone's flow, whatever its Request-URI says, and screens the responses.
     *
     * @param answer edits each screened response, and is given the phone's own as well
     */
    void toPhone(Hop hop, PhoneRef phone, Tracked tracked, BinaryOperator<SipResponse> answer) {
        SipRequest request = hop.request();
        Destination destination = security.destination(phone.flow());
        if (destination == null) {
            throw new Refusal(
                    430, "flow-failed", "The phone at " + phone.flow() + " has no IPsec association any more.");
        }
        security.keepUntilAnswered(hop, phone.flow());
        tracked.media()
                .carry(
                        hop,
                        Screen.toPhone(request.without(HeaderNames.ROUTE)),
                        false,
                        new ToPhone(hop, phone, tracked.leg(), destination, answer),
                        hop::respond);
    }

    /** The last step toward a phone. */
    private final class ToPhone implements MediaPath.Forwarder {
        private final Hop hop;
        private final PhoneRef phone;
        private final @Nullable Leg leg;
        private final Destination destination;
        private final BinaryOperator<SipResponse> answer;
        private final @Nullable ServedPhone served;
        private @Nullable SipRequest first;

        ToPhone(
                Hop hop,
                PhoneRef phone,
                @Nullable Leg leg,
                Destination destination,
                BinaryOperator<SipResponse> answer) {
            this.hop = hop;
            this.phone = phone;
            this.leg = leg;
            this.destination = destination;
            this.answer = answer;
            served = phones.of(phone, hop.request());
        }

        @Override
        public void forward(SipRequest request, Consumer<SipResponse> responses) {
            if (hop.isOver()) {
                // It was cancelled while it waited for the relay.
                return;
            }
            SipRequest outgoing;
            if (first == null) {
                SipRequest allowed = timers.request(media.toPhone(hop, request, served));
                first = routes.shown(leg == null ? allowed : routes.toPhone(allowed, leg, phone), phone);
                outgoing = first;
            } else {
                outgoing = first.withUri(request.uri())
                        .withBody(media.toPhoneAgain(hop, request, served).body());
            }
            hop.forward(outgoing, destination, (response, fork) -> {
                if (served != null) {
                    served.responded(response);
                }
                responses.accept(screened(response));
            });
        }

        private SipResponse screened(SipResponse response) {
            SipResponse own = phone.flow().isWebSocket() ? BrowserAddresses.restored(response) : response;
            SipResponse screened = answer.apply(Screen.fromPhone(own, hop.request()), response);
            return leg == null ? screened : routes.responseFromPhone(screened, hop.request(), leg, phone);
        }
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

    private void endMediaIfOver(Leg leg) {
        if (!leg.hasCall()) {
            relay.end(leg.id());
        }
    }

    private Endpoint endpoint(PhoneRef phone) {
        Registration known = registry.get(phone.registrationId());
        return known == null
                ? new Endpoint("the phone at " + phone.flow(), phone.flow(), false, false)
                : new Endpoint(
                        known.defaultIdentity().id().text(),
                        known.flow(),
                        known.traits().isBehindNat(),
                        known.traits().isHandset());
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
                endMediaIfOver(leg);
            }

            @Override
            public void onOver() {
                routes.forget(leg);
                relay.end(leg.id());
            }
        });
    }
}
