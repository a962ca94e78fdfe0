package waypost.thig;

import static waypost.thig.Border.DOOR;
import static waypost.thig.Border.SCSCF;
import static waypost.thig.Border.VISITED;

import java.util.List;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/**
 * A call from inside to the visited network, as both ends hold it.
 *
 * @param inner the 200 as the S-CSCF got it
 * @param outer the INVITE as the visited network got it
 */
record OutgoingCall(SipResponse inner, SipRequest outer) {
    static final String CALLER_CONTACT = "sip:alice@172.16.0.9:5080";
    static final String CALLEE_CONTACT = "sip:bob@172.16.9.9:5080";
    static final List<String> INNER_ROUTE =
            List.of("<sip:scscf@" + SCSCF + ";lr>", "<sip:unlisted-as.example;lr>", "<sip:pcscf@10.0.0.3;lr>");
    static final List<String> OUTER_ROUTE = List.of("<sip:" + VISITED + ";lr>", "<sip:edge.visited.test;lr>");

    static SipRequest request(String method) {
        Uri target = Uri.parse("sip:bob@visited.test");
        NameAddress from = NameAddress.parse("<sip:alice@home.test>;tag=alice-tag");
        return SipRequest.of(method, target, from, NameAddress.of(target), "inner-call-id", 1)
                .with(HeaderNames.ROUTE, "<sip:thig@" + DOOR + ";lr>")
                .withValues(HeaderNames.RECORD_ROUTE, INNER_ROUTE)
                .with(HeaderNames.CONTACT, "<" + CALLER_CONTACT + ">;audio");
    }

    static OutgoingCall through(Border border) {
        Border.Passage invite = border.receives(SCSCF, request(Methods.INVITE));
        SipRequest outer = invite.goesTo(VISITED);
        return new OutgoingCall(invite.answered(200, response -> fromCallee(response, "bob-tag")), outer);
    }

    static SipResponse fromCallee(SipResponse response, String tag) {
        return response.with(HeaderNames.TO, "<sip:bob@visited.test>;tag=" + tag)
                .with(HeaderNames.CONTACT, "<" + CALLEE_CONTACT + ">")
                .push(new Header(HeaderNames.RECORD_ROUTE, OUTER_ROUTE.get(0)))
                .push(new Header(HeaderNames.RECORD_ROUTE, OUTER_ROUTE.get(1)));
    }

    /** The caller's next request, as it leaves the S-CSCF. */
    SipRequest fromCaller(String method) {
        List<NameAddress> route = Entries.reversed(inner.addresses(HeaderNames.RECORD_ROUTE));
        return SipRequest.of(
                        method, inner.address(HeaderNames.CONTACT).uri(), inner.from(), inner.to(), inner.callId(), 2)
                .withAddresses(HeaderNames.ROUTE, route.subList(INNER_ROUTE.size(), route.size()));
    }

    /** The callee's next request, as it leaves the visited network. */
    SipRequest fromCallee(String method) {
        NameAddress callee = outer.to().withParam("tag", "bob-tag");
        return SipRequest.of(method, outer.address(HeaderNames.CONTACT).uri(), callee, outer.from(), outer.callId(), 1)
                .withValues(HeaderNames.ROUTE, outer.values(HeaderNames.RECORD_ROUTE));
    }
}
