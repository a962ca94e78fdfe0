package waypost.server.phone;

import java.util.function.UnaryOperator;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * An answered call, seen from both ends.
 *
 * @param invite the INVITE as the callee got it
 * @param answer the 200 as the caller got it
 */
public record Call(Dialog caller, Dialog callee, SipRequest invite, SipResponse answer) {
    /** Takes an INVITE that was sent through 180, 200 and ACK. */
    public static Call plain(Outgoing sent, Phone callee) {
        Incoming invite = callee.receives(Methods.INVITE).answers(180);
        return answered(sent, invite);
    }

    /** Sends the INVITE that starts a call with preconditions. */
    public static Outgoing offerPreconditions(Phone caller, String target, UnaryOperator<SipRequest> edit) {
        UnaryOperator<SipRequest> offer = Edits.sdp(Offers.withPreconditions(caller, false, false));
        return caller.invites(
                target, invite -> edit.apply(offer.apply(invite).with(HeaderNames.REQUIRE, "precondition")));
    }

    /** Takes that INVITE through 183, PRACK, UPDATE, 180, PRACK, 200 and ACK (RFC 3312 13.1). */
    public static Call withPreconditions(Phone caller, Outgoing sent, Phone callee) {
        Incoming invite = callee.receives(Methods.INVITE);
        invite.answersReliably(
                183, Edits.sdp(Offers.withPreconditions(callee, false, false) + "a=conf:qos remote sendrecv\r\n"));
        acknowledge(183, sent, invite);

        Outgoing update = sent.dialog().sends(Methods.UPDATE, Edits.sdp(Offers.withPreconditions(caller, true, false)));
        invite.dialog().receives(Methods.UPDATE).answers(200, Edits.sdp(Offers.withPreconditions(callee, true, true)));
        update.receives(200);

        invite.answersReliably(180);
        acknowledge(180, sent, invite);
        return answered(sent, invite);
    }

    /** The caller waits for a reliable provisional response and sends its PRACK, which the callee accepts. */
    public static SipResponse acknowledge(int status, Outgoing sent, Incoming invite) {
        SipResponse provisional = sent.receives(status);
        Outgoing prack = sent.dialog().pracks(provisional);
        invite.dialog().receives(Methods.PRACK).answers(200);
        prack.receives(200);
        return provisional;
    }

    /** The callee answers an INVITE or re-INVITE with 200, and the caller acknowledges that. */
    public static Call answered(Outgoing sent, Incoming invite) {
        invite.answers(200);
        SipResponse answer = sent.receives(200);
        sent.dialog().acks(answer, Edits.none());
        invite.receivesAck();
        return new Call(sent.dialog(), invite.dialog(), invite.request(), answer);
    }

    public String callId() {
        return caller.callId();
    }

    /** Returns the BYE as the callee got it. */
    public SipRequest callerHangsUp() {
        return caller.hangsUpOn(callee);
    }

    /** Returns the BYE as the caller got it. */
    public SipRequest calleeHangsUp() {
        return callee.hangsUpOn(caller);
    }
}
