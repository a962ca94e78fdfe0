package waypost.mmtel;

import java.util.List;
import java.util.Objects;
import waypost.events.EventHeader;
import waypost.events.Notifier;
import waypost.gruu.Gruus;
import waypost.mmtel.call.Originating;
import waypost.mmtel.call.Terminating;
import waypost.mmtel.call.Tracking;
import waypost.mmtel.codes.ServiceCode;
import waypost.mmtel.codes.ServiceCodes;
import waypost.mmtel.events.DialogPackage;
import waypost.mmtel.events.MessageSummaryPackage;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.users.ServedUsers;
import waypost.mmtel.users.Users;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.NodeSettings;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipRequest;

/** What the telephony application server does with each request that an S-CSCF shows it (TS 24.229 5.7). */
public final class MmtelServer {
    static final List<String> EVENTS = List.of(DialogPackage.NAME, MessageSummaryPackage.NAME);

    /** What serving a request takes. */
    record Parts(
            Users users,
            ServedUsers served,
            SimservsStore store,
            Originating originating,
            Terminating terminating,
            Tracking tracking,
            ServiceCodes codes,
            Notifier notifier) {}

    private final Parts parts;

    MmtelServer(Parts parts) {
        this.parts = parts;
    }

    void onInvite(Hop hop) {
        SipRequest invite = hop.request();
        if (invite.isInDialog()) {
            onOther(hop);
            return;
        }
        requireScscf(hop);
        requireRouteBack(invite);
        hop.await(parts.served().of(hop), user -> {
            Simservs services = parts.store().of(user.owner());
            ServiceCode code = ServiceCode.of(invite.uri());
            if (!user.isOriginating()) {
                parts.terminating().onInvite(hop, user, services);
            } else if (code != null && user.isAmong(parts.users().assertedIn(invite))) {
                parts.codes().onInvite(hop, user, code);
            } else {
                parts.originating().onInvite(hop, user, services);
            }
        });
    }

    void onSubscribe(Hop hop) {
        SipRequest subscribe = hop.request();
        if (subscribe.isInDialog() && hop.route() != null) {
            onOther(hop);
            return;
        }
        requireScscf(hop);
        if (subscribe.isInDialog() || !subscribe.has(HeaderNames.ROUTE)) {
            parts.notifier().onSubscribe(hop);
        } else if (!EVENTS.contains(EventHeader.of(subscribe).name()) || isForOneDevice(subscribe)) {
            onOther(hop);
        } else {
            hop.await(parts.served().of(hop), user -> {
                if (user.isOriginating() && !user.isAmong(parts.users().spellingsOf(subscribe.uri()))) {
                    onOther(hop);
                } else {
                    parts.notifier().onSubscribe(hop);
                }
            });
        }
    }

    void onRegister(Hop hop) {
        requireScscf(hop);
        SipRequest register = hop.request();
        parts.served().onThirdPartyRegister(register);
        hop.respond(register.response(200).withLines(HeaderNames.EXPIRES, register.headers(HeaderNames.EXPIRES)));
    }

    /** Follows a dialog, and passes on any other request that wide criteria send here. */
    void onOther(Hop hop) {
        SipRequest request = hop.request();
        if (!request.isInDialog() && !request.is(Methods.ACK)) {
            requireScscf(hop);
            requireRouteBack(request);
            hop.note("Call services have no part in this " + request.method() + ", so it goes on.");
            hop.forward(request);
        } else if (hop.route() != null) {
            parts.tracking().onRequestInDialog(hop);
        } else {
            parts.codes().onRequestInDialog(hop);
        }
    }

    /** Only a phone knows the dialog that a transfer asks about (RFC 4235 3.2, RFC 5589 6.1). */
    private static boolean isForOneDevice(SipRequest subscribe) {
        String event = Objects.requireNonNullElse(subscribe.header(HeaderNames.EVENT), "");
        return DialogPackage.NAME.equals(EventHeader.of(subscribe).name())
                && (Gruus.isGruu(subscribe.uri()) || Params.parse(event).has("call-id"));
    }

    /** A partner network is trusted with its own users' identities, but not with our users' services. */
    private static void requireScscf(Hop hop) {
        if (hop.origin().isForeign()) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "not-from-scscf",
                                    "Call services take requests only from this network's S-CSCFs, and "
                                            + hop.origin().network() + " is another network.")
                            .fixAt(Cause.Place.SETTING, NodeSettings.NODES.key()));
        }
    }

    private static void requireRouteBack(SipRequest request) {
        if (!request.has(HeaderNames.ROUTE)) {
            throw new Refusal(
                    403,
                    "no-route-back",
                    "Call services take a " + request.method()
                            + " only by filter criteria, with a Route back to the S-CSCF.");
        }
    }
}
