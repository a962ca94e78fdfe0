package waypost.pcscf;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import waypost.dialog.RemoteTargets;
import waypost.pcscf.registration.Registration;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** The P-CSCF's end of one subscription to the reg event (RFC 3680, RFC 6665 4.1). */
final class RegSubscription {
    private final String registrationId;
    private final String home;
    private final String callId = Tokens.callId();
    private final NameAddress from;
    private NameAddress to;
    private Uri target;
    private List<String> route = List.of();
    private long cseq;
    private long dueAt;
    private boolean isEnding;

    RegSubscription(Registration registration, Uri path) {
        registrationId = registration.id();
        home = registration.home();
        from = NameAddress.of(path).withParam("tag", Tokens.tag());
        target = NameAddress.parse(registration.defaultIdentity().value()).uri();
        to = NameAddress.of(target);
    }

    String registrationId() {
        return registrationId;
    }

    String home() {
        return home;
    }

    String callId() {
        return callId;
    }

    long dueAt() {
        return dueAt;
    }

    void fallDueAt(long moment) {
        dueAt = moment;
    }

    boolean isEstablished() {
        return to.params().has("tag");
    }

    /** Whether it has been unsubscribed, and only waits for the last NOTIFY. */
    boolean isEnding() {
        return isEnding;
    }

    boolean isFor(SipRequest notify) {
        return notify.toTag().equals(from.param("tag"));
    }

    SipRequest subscribe(long seconds, Uri contact) {
        isEnding = seconds == 0;
        return SipRequest.of(Methods.SUBSCRIBE, target, from, to, callId, ++cseq)
                .withValues(HeaderNames.ROUTE, route)
                .append(HeaderNames.CONTACT, contact.bracketed())
                .append(HeaderNames.P_ASSERTED_IDENTITY, from.uri().bracketed())
                .append(HeaderNames.P_CHARGING_VECTOR, Charging.vector())
                .append(HeaderNames.EVENT, "reg")
                .append(HeaderNames.ACCEPT, "application/reginfo+xml")
                .append(HeaderNames.EXPIRES, Long.toString(seconds));
    }

    /** Learns the dialog from a 2xx or a NOTIFY, whichever comes first. */
    void learn(SipMessage<?> message) {
        if (!isEstablished()) {
            route = message.values(HeaderNames.RECORD_ROUTE);
            if (message instanceof SipResponse) {
                Collections.reverse(route);
            }
            to = message instanceof SipResponse ? message.to() : message.from();
        }
        target = Objects.requireNonNullElse(RemoteTargets.of(message), target);
    }
}
