package waypost.mmtel.codes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;
import waypost.sip.Uri;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/**
 * The call that dialled a code. There is no media server to announce the outcome, so it is answered and hung up at once. A
 * handset that dialled it as USSD gets the outcome in the BYE (TS 24.390 4.5.4.2); any other phone that asked a question
 * gets a MESSAGE first.
 */
final class CodeCall {
    private static final Duration T1 = Duration.ofMillis(500);
    private static final Duration T2 = Duration.ofSeconds(4);
    private static final int MOST_REPEATS = 10;
    private static final String USSD = "g.3gpp.ussd";
    private static final String RECV_INFO = "Recv-Info";

    private final Node node;
    private final Hop hop;
    private final SipRequest invite;
    private final Uri target;
    private final NameAddress local;
    private final String outcome;
    private final boolean isQuestion;
    private final Runnable onEnded;
    private boolean isAcknowledged;
    private boolean isHungUp;
    private long cseq;

    CodeCall(Node node, Hop hop, String tag, String outcome, boolean isQuestion, Runnable onEnded) {
        this.node = node;
        this.hop = hop;
        this.invite = hop.request();
        this.target = Objects.requireNonNullElse(invite.address(HeaderNames.CONTACT), invite.from())
                .uri();
        this.local = invite.to().withParam("tag", tag);
        this.outcome = outcome;
        this.isQuestion = isQuestion;
        this.onEnded = onEnded;
    }

    void answer() {
        SipResponse ok = invite.response(200)
                .withAddresses(HeaderNames.TO, List.of(local))
                .with(
                        HeaderNames.CONTACT,
                        node.uri(RoleName.MMTEL).withoutParam("lr").bracketed())
                .withBody(
                        "application/sdp",
                        InactiveSdp.answering(invite.bodyText()).getBytes(UTF_8));
        sendUntilAcknowledged(isUssd() ? ok.with(RECV_INFO, USSD) : ok, T1, MOST_REPEATS);
    }

    boolean holds(SipRequest request) {
        return request.callId().equals(invite.callId()) && request.fromTag().equals(invite.fromTag());
    }

    void onRequest(Hop inDialog) {
        SipRequest request = inDialog.request();
        if (request.is(Methods.BYE)) {
            isHungUp = true;
            inDialog.respond(request.response(200));
        } else if (!request.is(Methods.ACK)) {
            throw new Refusal(403, "call-is-ending", "The call to a service code takes no " + request.method() + ".");
        } else if (!isAcknowledged) {
            isAcknowledged = true;
            tellOutcome();
        }
    }

    /** RFC 3261 13.3.1.4. */
    private void sendUntilAcknowledged(SipResponse ok, Duration interval, int repeatsLeft) {
        hop.respond(ok);
        node.scheduler().after(interval, () -> {
            if (!isAcknowledged && !isHungUp && repeatsLeft > 0) {
                sendUntilAcknowledged(ok, Collections.min(List.of(interval.multipliedBy(2), T2)), repeatsLeft - 1);
            } else if (!isAcknowledged) {
                isAcknowledged = true;
                hangUp();
            }
        });
    }

    private void tellOutcome() {
        if (isQuestion && !isUssd() && !isHungUp) {
            SipRequest text = request(Methods.MESSAGE).withBody("text/plain", outcome.getBytes(UTF_8));
            node.send(RoleName.MMTEL, text, response -> hangUp());
        } else {
            hangUp();
        }
    }

    private void hangUp() {
        if (isHungUp) {
            onEnded.run();
            return;
        }
        SipRequest bye = request(Methods.BYE).with(HeaderNames.REASON, "SIP;cause=200;text=" + SipText.quote(outcome));
        XmlElement ussd = XmlElement.of("", "ussd-data").add("language", "en").add("ussd-string", outcome);
        node.send(
                RoleName.MMTEL,
                isUssd() ? bye.withBody("application/vnd.3gpp.ussd+xml", XmlWriter.document(ussd)) : bye,
                response -> onEnded.run());
    }

    private SipRequest request(String method) {
        return SipRequest.of(method, target, local, invite.from(), invite.callId(), ++cseq)
                .withValues(HeaderNames.ROUTE, invite.values(HeaderNames.RECORD_ROUTE));
    }

    private boolean isUssd() {
        return invite.lists(RECV_INFO, USSD);
    }
}
