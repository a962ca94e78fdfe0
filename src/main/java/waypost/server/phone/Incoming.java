package waypost.server.phone;

import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;

/** A request that a phone received, to be answered or passed on. */
public final class Incoming {
    private final Phone phone;
    private final SipRequest request;
    private final Link link;
    private final String localTag;
    private final AtomicInteger reliableResponses = new AtomicInteger();
    private final @Nullable Dialog dialog;
    private volatile @Nullable SipResponse lastResponse;

    Incoming(Phone phone, SipRequest request, Link link) {
        this.phone = phone;
        this.request = request;
        this.link = link;
        this.localTag = request.toTag().isEmpty() ? Tokens.tag() : request.toTag();
        this.dialog = phone.dialogs().onRequest(request, localTag);
    }

    public SipRequest request() {
        return request;
    }

    /** The address that the request came from. */
    public InetSocketAddress source() {
        return link.remote();
    }

    public Transport transport() {
        return link.transport();
    }

    /** The dialog that this request forms or belongs to. */
    public Dialog dialog() {
        if (dialog == null) {
            throw phone.mailbox().failure("has no dialog for " + request.startLine());
        }
        return dialog;
    }

    /** The same request under another To tag, as a second fork behind this phone would answer it. */
    public Incoming anotherFork() {
        return new Incoming(phone, request, link);
    }

    public Incoming answers(int status) {
        return answers(status, Edits.none());
    }

    /** Responds. A 2xx to an INVITE carries SDP, unless a reliable provisional response went before it. */
    public Incoming answers(int status, UnaryOperator<SipResponse> edit) {
        SipResponse response = edit.apply(response(status));
        send(response);
        boolean needsRepeats = !response.isFailure() || !link.transport().isReliable();
        if (request.is(Methods.INVITE) && needsRepeats && (response.isFinal() || response.has(Dialog.RSEQ))) {
            phone.transactions().repeatUntilAcknowledged(link, response, () -> !response.isFinal() && isFinished());
        }
        return this;
    }

    public Incoming answersReliably(int status) {
        return answersReliably(status, Edits.none());
    }

    /** Sends a provisional response that asks for a PRACK (RFC 3262). */
    public Incoming answersReliably(int status, UnaryOperator<SipResponse> edit) {
        String sequence = Integer.toString(reliableResponses.incrementAndGet());
        return answers(
                status,
                response ->
                        edit.apply(response.with(HeaderNames.REQUIRE, "100rel").with(Dialog.RSEQ, sequence)));
    }

    /** Waits for the ACK of this INVITE's final response. */
    public SipRequest receivesAck() {
        return phone.receives(
                        Methods.ACK,
                        ack -> ack.callId().equals(request.callId())
                                && ack.cseq().number() == request.cseq().number())
                .request();
    }

    /** Sends a request back the way that this one came, such as on the connection that its sender opened. */
    public Outgoing sendsBack(SipRequest outgoing) {
        return phone.transactions().start(outgoing.push(phone.via(link)), link, response -> {});
    }

    public Outgoing proxies() {
        return proxies(Edits.none());
    }

    /**
     * Acts as a proxy: removes its own Route entry, sends the edited request to its next hop, and relays the responses.
     */
    public Outgoing proxies(UnaryOperator<SipRequest> edit) {
        NameAddress route = request.address(HeaderNames.ROUTE);
        boolean routedHere = route != null && route.uri().hostPort().equals(phone.hostPort());
        SipRequest onward = edit.apply(routedHere ? request.pop(HeaderNames.ROUTE) : request);
        Link next = phone.linkFor(onward);
        return phone.transactions().start(onward.push(phone.via(next)), next, response -> {
            if (response.status() > 100) {
                send(response.pop(HeaderNames.VIA));
            }
        });
    }

    private SipResponse response(int status) {
        SipResponse response = request.response(status);
        if (status == 100) {
            return response;
        }
        response = response.with(
                HeaderNames.TO, request.to().withParam("tag", localTag).toString());
        if (status >= 300) {
            return response;
        }
        if (Dialog.carriesContact(request.method())) {
            response = response.with(HeaderNames.CONTACT, phone.contact().bracketed());
        }
        boolean answersOffer = request.is(Methods.INVITE)
                ? reliableResponses.get() == 0
                : Offers.MEDIA_TYPE.equals(request.mediaType())
                        && (request.is(Methods.UPDATE) || request.is(Methods.PRACK));
        return status >= 200 && answersOffer
                ? Edits.<SipResponse>sdp(Offers.audio(phone)).apply(response)
                : response;
    }

    private void send(SipResponse response) {
        lastResponse = response;
        phone.transactions().send(link, response.encode());
    }

    private boolean isFinished() {
        SipResponse last = lastResponse;
        return last != null && last.isFinal();
    }

    void repeatLastResponse() {
        SipResponse last = lastResponse;
        if (last != null) {
            phone.transactions().send(link, last.encode());
        }
    }
}
