package waypost.events;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/**
 * The notifier's side of a subscription's dialog (RFC 3261 12.1.1).
 *
 * @param local the SUBSCRIBE's To, with our tag
 * @param target the subscriber's Contact
 */
record Dialog(
        String callId,
        NameAddress local,
        NameAddress remote,
        List<Header> routes,
        Uri target,
        EventHeader event,
        long remoteCSeq) {

    static Dialog of(SipRequest subscribe, String localTag) {
        Uri target = targetOf(subscribe);
        if (target == null) {
            throw new SipSyntaxException("A SUBSCRIBE needs a Contact, which says where NOTIFYs go");
        }
        return new Dialog(
                subscribe.callId(),
                subscribe.to().withParam("tag", localTag),
                subscribe.from(),
                asRoutes(subscribe.addresses(HeaderNames.RECORD_ROUTE)),
                target,
                EventHeader.of(subscribe),
                subscribe.cseq().number());
    }

    static List<Header> asRoutes(List<NameAddress> entries) {
        return entries.stream()
                .map(entry -> Header.of(HeaderNames.ROUTE, entry))
                .toList();
    }

    private static @Nullable Uri targetOf(SipRequest subscribe) {
        NameAddress contact = subscribe.address(HeaderNames.CONTACT);
        return contact == null ? null : contact.uri();
    }

    /** Whether a request that bears our tag belongs to this subscription. */
    boolean holds(SipRequest request) {
        return callId.equals(request.callId())
                && request.fromTag().equals(Objects.requireNonNullElse(remote.param("tag"), ""))
                && event.equals(EventHeader.of(request));
    }

    /** SUBSCRIBE is a target refresh request (RFC 6665 3.1). */
    Dialog refreshedBy(SipRequest subscribe) {
        long cseq = subscribe.cseq().number();
        if (cseq < remoteCSeq) {
            throw new Refusal(500, "out-of-order", "The SUBSCRIBE has CSeq " + cseq + ", after " + remoteCSeq + ".");
        }
        return new Dialog(
                callId, local, remote, routes, Objects.requireNonNullElse(targetOf(subscribe), target), event, cseq);
    }

    Dialog withRoutes(UnaryOperator<Uri> edit) {
        List<NameAddress> edited = routes.stream()
                .map(Header::address)
                .map(entry -> entry.withUri(edit.apply(entry.uri())))
                .toList();
        return new Dialog(callId, local, remote, asRoutes(edited), target, event, remoteCSeq);
    }

    /** What every NOTIFY of the dialog has, but for the right CSeq. */
    SipRequest blankNotify() {
        return SipRequest.of(Methods.NOTIFY, target, local, remote, callId, 0)
                .withLines(HeaderNames.ROUTE, routes)
                .append(HeaderNames.EVENT, event.toString());
    }
}
