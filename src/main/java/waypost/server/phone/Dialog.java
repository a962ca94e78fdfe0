package waypost.server.phone;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** One end of a dialog: it builds requests with the right target, route set, tags and CSeq. */
public final class Dialog {
    static final String RSEQ = "RSeq";
    static final String RACK = "RAck";

    private static final Set<String> WITH_CONTACT =
            Set.of(Methods.INVITE, Methods.UPDATE, Methods.SUBSCRIBE, Methods.NOTIFY, Methods.REFER);

    private final Phone phone;
    private final String callId;
    private final NameAddress local;
    private final NameAddress remote;
    private final @Nullable String event;
    private final AtomicLong sequence;
    private final Map<Long, SipRequest> acks = new ConcurrentHashMap<>();
    private volatile List<String> routeSet;
    private volatile Uri remoteTarget;

    Dialog(Phone phone, SipRequest initial, NameAddress local, NameAddress remote, List<String> routeSet) {
        this.phone = phone;
        this.callId = initial.callId();
        this.local = local;
        this.remote = remote;
        this.event = initial.is(Methods.REFER) ? "refer" : initial.header(HeaderNames.EVENT);
        this.sequence = new AtomicLong(initial.cseq().number());
        this.routeSet = List.copyOf(routeSet);
        this.remoteTarget = remote.uri();
    }

    static boolean carriesContact(String method) {
        return WITH_CONTACT.contains(method);
    }

    public String callId() {
        return callId;
    }

    public List<String> routeSet() {
        return routeSet;
    }

    public Uri remoteTarget() {
        return remoteTarget;
    }

    /** The next request of this dialog, not yet sent. A re-INVITE has SDP, and a SUBSCRIBE or NOTIFY the Event. */
    public SipRequest request(String method) {
        SipRequest request = request(method, sequence.incrementAndGet());
        if (event != null && (request.is(Methods.SUBSCRIBE) || request.is(Methods.NOTIFY))) {
            return request.with(HeaderNames.EVENT, event);
        }
        return request.is(Methods.INVITE)
                ? Edits.<SipRequest>sdp(Offers.audio(phone)).apply(request)
                : request;
    }

    private SipRequest request(String method, long number) {
        SipRequest request = SipRequest.of(method, remoteTarget, local, remote, callId, number)
                .withValues(HeaderNames.ROUTE, routeSet);
        return carriesContact(method)
                ? request.with(HeaderNames.CONTACT, phone.contact().bracketed())
                : request;
    }

    public Outgoing sends(String method) {
        return sends(method, Edits.none());
    }

    public Outgoing sends(String method, UnaryOperator<SipRequest> edit) {
        return phone.sends(edit.apply(request(method)));
    }

    public Outgoing pracks(SipResponse provisional) {
        return pracks(provisional, Edits.none());
    }

    public Outgoing pracks(SipResponse provisional, UnaryOperator<SipRequest> edit) {
        return sends(
                Methods.PRACK,
                prack -> edit.apply(prack.with(RACK, provisional.header(RSEQ) + " " + provisional.cseq())));
    }

    /** Acknowledges a 2xx to an INVITE, now and whenever it comes again. */
    public SipRequest acks(SipResponse answer, UnaryOperator<SipRequest> edit) {
        long number = answer.cseq().number();
        SipRequest ack = phone.sends(edit.apply(request(Methods.ACK, number))).request();
        acks.put(number, ack);
        return ack;
    }

    /** Waits for a request in this dialog. */
    public Incoming receives(String method) {
        return phone.receives(
                method,
                request -> request.callId().equals(callId)
                        && request.toTag().equals(local.param("tag"))
                        && request.fromTag().equals(remote.param("tag")));
    }

    /** Sends BYE, has the other end accept it, and waits for the 200. Returns the BYE as it arrived. */
    public SipRequest hangsUpOn(Dialog other) {
        Outgoing bye = sends(Methods.BYE);
        SipRequest arrived = other.receives(Methods.BYE).answers(200).request();
        bye.receives(200);
        return arrived;
    }

    void confirm(List<String> confirmedRouteSet) {
        routeSet = List.copyOf(confirmedRouteSet);
    }

    void update(SipMessage<?> received) {
        NameAddress contact = carriesContact(received.method()) ? received.address(HeaderNames.CONTACT) : null;
        if (contact != null) {
            remoteTarget = contact.uri();
        }
    }

    void repeatAck(SipResponse answer) {
        SipRequest ack = acks.get(answer.cseq().number());
        if (ack != null) {
            phone.sends(ack);
        }
    }
}
