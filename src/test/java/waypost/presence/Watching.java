package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import waypost.server.phone.Dialog;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A phone's end of a subscription. It checks that CSeq rises. */
final class Watching {
    private final Phone phone;
    private final Outgoing subscribe;
    private final SipResponse accepted;
    private long cseq;

    Watching(Phone phone, Outgoing subscribe, SipResponse accepted) {
        this.phone = phone;
        this.subscribe = subscribe;
        this.accepted = accepted;
    }

    SipResponse accepted() {
        return accepted;
    }

    Dialog dialog() {
        return subscribe.dialog();
    }

    /** The next NOTIFY, not yet answered. */
    Incoming incoming() {
        Incoming notify = phone.receives("NOTIFY", request -> request.callId().equals(subscribe.callId()));
        assertThat(notify.request().fromTag()).isEqualTo(accepted.toTag());
        assertThat(notify.request().cseq().number()).isGreaterThan(cseq);
        cseq = notify.request().cseq().number();
        return notify;
    }

    /** Accepts the next NOTIFY, whose Subscription-State must start like this. */
    SipRequest notified(String state) {
        SipRequest notify = incoming().answers(200).request();
        assertThat(notify.header("Subscription-State")).startsWith(state);
        return notify;
    }

    /** The body of the next NOTIFY of an active subscription. */
    String sees() {
        return notified("active;expires=").bodyText();
    }

    Outgoing refreshes(int seconds) {
        return dialog().sends("SUBSCRIBE", request -> request.with("Expires", Integer.toString(seconds)));
    }
}
