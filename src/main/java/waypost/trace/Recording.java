package waypost.trace;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.sip.CSeq;
import waypost.sip.Footprint;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** The events of one Call-ID, and just enough of their meaning to know how long to keep them. */
final class Recording {
    static final int UNANSWERED = 0;
    static final int SUCCEEDED = 200;

    private static final long OWN_BYTES = 400;
    private static final int OPENING_EVENTS = 100;

    final String callId;
    final long order;
    List<String> links = List.of();
    boolean isLaterLeg;
    long bytes;

    private final List<Event> events = new ArrayList<>(32);
    private int dropped;
    private int outcome = UNANSWERED;
    private @Nullable CSeq subject;
    private @Nullable Lane asker;
    private @Nullable SipMessage<?> previous;

    Recording(String callId, long order) {
        this.callId = callId;
        this.order = order;
        bytes = OWN_BYTES + Footprint.of(callId);
    }

    /** {@link #UNANSWERED}, {@link #SUCCEEDED}, or the status of the failure. */
    int outcome() {
        return outcome;
    }

    void add(Event event) {
        bytes += Weights.of(event, previous);
        events.add(event);
        if (event instanceof Event.Passed passed) {
            previous = passed.message();
        }
    }

    /** Follows the request that the Call-ID is about. Returns whether this message is that request's final response. */
    boolean isSettledBy(Lane from, Lane to, SipMessage<?> message) {
        if (message instanceof SipResponse response) {
            if (subject == null || asker == null || !response.isFinal() || !asker.equals(to)) {
                return false;
            }
            if (!response.cseq().equals(subject)) {
                return false;
            }
            asker = null;
            outcome = response.isSuccess() ? SUCCEEDED : response.status();
            return true;
        }
        if (message instanceof SipRequest request && opens(request)) {
            subject = request.cseq();
            asker = from;
        } else if (subject == null) {
            outcome = SUCCEEDED;
        }
        return false;
    }

    /** Where there is no SIP, as at an HSS, a peer's request is what the recording is about. */
    void follow(PeerMessage message) {
        if (subject == null && message.status() != UNANSWERED) {
            outcome = message.status() < 300 ? SUCCEEDED : message.status();
        }
    }

    private boolean opens(SipRequest request) {
        if (subject == null) {
            return !request.is(Methods.ACK);
        }
        return request.is(subject.method()) && !request.cseq().equals(subject) && !request.isInDialog();
    }

    /** Drops the older half, but for the opening: a registration or subscription keeps its Call-ID for days. */
    void shorten() {
        int opening = Math.min(OPENING_EVENTS, events.size() / 8);
        List<Event> middle = events.subList(opening, opening + (events.size() + 1) / 2);
        dropped += middle.size();
        middle.clear();
        List<Event> kept = List.copyOf(events);
        events.clear();
        previous = null;
        bytes = OWN_BYTES + Footprint.of(callId);
        kept.forEach(this::add);
    }

    Leg snapshot() {
        return new Leg(callId, links, List.copyOf(events), dropped);
    }
}
