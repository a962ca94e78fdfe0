package waypost.records;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Cause;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.trace.Event;
import waypost.trace.Lane;
import waypost.trace.TraceBuffer;
import waypost.trace.TraceObserver;

/**
 * Follows each initial INVITE and MESSAGE through the trace to its final response, and each call to its BYE. It only
 * fills in drafts, which another thread takes.
 */
final class CallRecorder implements TraceObserver {
    private static final Logger LOG = LoggerFactory.getLogger(CallRecorder.class);

    /** What a P-CSCF refuses a registered phone with. Its other refusals are what any stranger can get by the million. */
    private static final Set<Integer> REFUSALS_OF_USERS = Set.of(380, 404, 415, 480, 484, 487, 488);

    /** A role that gives up on a request of its own tells nobody. */
    private static final Duration LONGEST_TEXT = Duration.ofMinutes(2);

    private static final Duration LONGEST_RINGING = Duration.ofHours(1);
    private static final Duration READING_A_TEXT = Duration.ofSeconds(2);

    /**
     * What has happened since the last was taken.
     *
     * @param hangUps when each dialog ended, by its key
     */
    record Batch(List<Draft> settled, Map<Long, Long> hangUps) {}

    private final boolean sharesDatabase;
    private final Map<Long, Draft> open = new HashMap<>();
    private Map<Long, Long> hangUps = new HashMap<>();

    CallRecorder(boolean sharesDatabase) {
        this.sharesDatabase = sharesDatabase;
    }

    @Override
    public synchronized void onMessage(String callId, Event.Passed event, boolean isLaterLeg) {
        SipMessage<?> message = event.message();
        try {
            if (message.is(Methods.BYE)) {
                onBye(event);
            } else if (message.is(Methods.INVITE) || message.is(Methods.MESSAGE)) {
                if (message instanceof SipResponse response) {
                    onResponse(event, response);
                } else if (message instanceof SipRequest request && !request.isInDialog() && !isLaterLeg) {
                    onRequest(event, request);
                }
            }
        } catch (SipSyntaxException e) {
            LOG.debug("A malformed message adds nothing to a call record", e);
        }
    }

    @Override
    public synchronized void onParties(SipRequest request, String from, String to) {
        Draft draft = open.get(Keys.ofTransaction(request));
        if (draft != null) {
            draft.isBetween(from, to);
        }
    }

    synchronized Batch take(long now, boolean isLast) {
        Batch taken = new Batch(new ArrayList<>(), hangUps);
        hangUps = new HashMap<>();
        for (Iterator<Draft> drafts = open.values().iterator(); drafts.hasNext(); ) {
            Draft draft = drafts.next();
            if (draft.status == 0
                    && now - draft.startedAt > (draft.isCall ? LONGEST_RINGING : LONGEST_TEXT).toMillis()) {
                draft.failedBy(Cause.of("no-final-response", "No final response was seen."));
                draft.settle(408, now, Long.MAX_VALUE);
            }
            if (draft.status != 0
                    && (isLast || !draft.isAcceptedText() || now - draft.settledAt > READING_A_TEXT.toMillis())) {
                drafts.remove();
                taken.settled().add(draft);
            }
        }

        return taken;
    }

    private void onRequest(Event.Passed event, SipRequest request) {
        long key = Keys.ofTransaction(request);
        Draft draft = open.get(key);
        if (draft == null && begins(event, request)) {
            draft = new Draft(
                    key, event, request, !sharesDatabase || event.from().kind() != Lane.Kind.NODE);
            open.put(key, draft);
        }
        if (draft != null && draft.status == 0 && event.from().kind() == Lane.Kind.ROLE) {
            draft.relayed(request);
            if (event.to().kind() == Lane.Kind.PHONE) {
                draft.delivered(request);
            }
        }
    }

    /** A role's own request has no Via until it leaves the node. A report on a text (TS 24.341 5.3) is not another text. */
    private static boolean begins(Event.Passed event, SipRequest request) {
        boolean isReport = request.has("In-Reply-To") && request.mediaType().equals("application/vnd.3gpp.sms");
        return !isReport
                && (event.from().kind() != Lane.Kind.ROLE
                        || request.headers(HeaderNames.VIA).size()
                                == (event.to().kind() == Lane.Kind.ROLE ? 0 : 1));
    }

    private void onResponse(Event.Passed event, SipResponse response) {
        Draft draft = response.isFinal() ? open.get(Keys.ofTransaction(response)) : null;
        if (draft == null || draft.status != 0 || !draft.asker.equals(event.to()) || !isOutermost(draft, response)) {
            return;
        }
        int status = response.status();
        boolean isTurnedAway = draft.wasStoppedAtEntry() && !REFUSALS_OF_USERS.contains(status);
        if (isTurnedAway || status == 401 || status == 407) {
            open.remove(draft.key);
        } else {
            draft.settle(status, event.millis(), event.order());
            draft.awaits = draft.isAnsweredCall() ? Keys.ofDialog(response) : 0;
        }
    }

    /** Any refusal of an emergency call leaves as 380, a stranger's too. Only the trace has the status that it had. */
    static boolean isStrangersEmergency(Draft draft, TraceBuffer trace) {
        return draft.status == 380
                && draft.wasStoppedAtEntry()
                && trace.call(draft.callId).stream()
                        .flatMap(leg -> leg.events().stream())
                        .noneMatch(event -> event instanceof Event.Failed failed
                                && failed.order() > draft.firstOrder
                                && REFUSALS_OF_USERS.contains(failed.status()));
    }

    /** A request may come by twice from one neighbour, as from a P-CSCF's node; it then has more Vias. */
    private static boolean isOutermost(Draft draft, SipResponse response) {
        return draft.asker.kind() == Lane.Kind.ROLE
                || response.headers(HeaderNames.VIA).size() <= draft.vias;
    }

    /** A stranger's BYE is neither relayed nor accepted by a role. */
    private void onBye(Event.Passed event) {
        boolean isRefusal = event.message() instanceof SipResponse response && !response.isSuccess();
        if (event.from().kind() == Lane.Kind.ROLE && !isRefusal) {
            hangUps.putIfAbsent(Keys.ofDialog(event.message()), event.millis());
        }
    }
}
