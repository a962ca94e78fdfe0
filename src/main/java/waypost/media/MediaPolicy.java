package waypost.media;

import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.media.bearer.ServedPhone;
import waypost.net.Cause;
import waypost.proxy.Hop;
import waypost.sip.SipRequest;

/**
 * Media policy and authorization (TS 24.229 6.2 and 6.3). A role calls one method once for each request, of any method
 * and in a dialog or not, and forwards the request that it gets back. That covers the transaction's responses too. A
 * request that may not pass ends in a {@link Refusal}.
 */
public final class MediaPolicy {
    private final Enforcer network;
    private final MediaSettings.Action action;
    private final Pdf pdf;

    public MediaPolicy(Settings settings, Pdf pdf) {
        this.pdf = pdf;
        action = settings.get(MediaSettings.ACTION);
        network = new Enforcer(
                settings.get(MediaSettings.RULES),
                action,
                new Cause.Fix(Cause.Place.SETTING, MediaSettings.RULES.key()));
    }

    /** At the P-CSCF, for a request that a phone sent: the network's rules, and the PDF. */
    public SipRequest fromPhone(Hop hop, SipRequest request) {
        return fromPhone(hop, request, null);
    }

    /** The same, with a bearer for the phone's call. The SDP must be as the phone wrote it, and as it will get it. */
    public SipRequest fromPhone(Hop hop, SipRequest request, @Nullable ServedPhone phone) {
        return pdf.follow(hop, network.police(hop, request), true, phone);
    }

    /** At the P-CSCF, for a request on its way to a phone: the network's rules, and the PDF. */
    public SipRequest toPhone(Hop hop, SipRequest request) {
        return toPhone(hop, request, null);
    }

    /** The same, with a bearer for the phone's call. Give the phone's responses to {@link ServedPhone#responded}. */
    public SipRequest toPhone(Hop hop, SipRequest request, @Nullable ServedPhone phone) {
        return pdf.follow(hop, network.police(hop, request), false, phone);
    }

    /** Whether there is a PCRF or PCF, and so any use for a {@link ServedPhone}. */
    public boolean reservesBearers() {
        return pdf.reservesBearers();
    }

    /** At the P-CSCF, for a second try at an INVITE that {@link #toPhone} has seen. It keeps its token. */
    public SipRequest toPhoneAgain(Hop hop, SipRequest invite, @Nullable ServedPhone phone) {
        SipRequest allowed = network.police(hop, invite);
        if (phone != null) {
            phone.invitedAgain(allowed);
        }
        return allowed;
    }

    /**
     * At the S-CSCF: the served user's rights.
     *
     * @param subscriber the user's public identity, for the trace
     */
    public SipRequest forSubscriber(Hop hop, SipRequest request, MediaRules rights, String subscriber) {
        return new Enforcer(rights, action, new Cause.Fix(Cause.Place.SUBSCRIBER, subscriber)).police(hop, request);
    }

    /** At the P-CSCF, when a call ends with no BYE passing through it: the network released it, or it timed out. */
    public void release(String callId) {
        pdf.revokeCall(callId);
    }
}
