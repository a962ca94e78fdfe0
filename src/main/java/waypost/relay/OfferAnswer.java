package waypost.relay;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.media.SessionDescription;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** One transaction of a call that may be anchored: which of its bodies are offers, and which answers (RFC 6337 2.2). */
final class OfferAnswer {

    private static final int MOST_FORKS = 32;
    private static final Set<String> METHODS = Set.of(Methods.INVITE, Methods.ACK, Methods.PRACK, Methods.UPDATE);

    private record Rewritten(String given, String passed) {}

    private final Anchor anchor;
    private final Hop hop;
    private final SipRequest request;
    private final boolean isFromPhone;
    private final MediaPath.Forwarder forwarder;
    private final Consumer<SipResponse> respond;
    private final @Nullable SessionDescription sdp;

    /** By To tag. A 200 may repeat the SDP of its 183, and is itself repeated; the relay must hear it once. */
    private final Map<String, Rewritten> responses = new HashMap<>(2);

    private boolean hasOffer;
    private @Nullable SipResponse firstRefusal;
    private @Nullable String firstAcceptingTag;

    OfferAnswer(
            Anchor anchor,
            Hop hop,
            SipRequest request,
            boolean isFromPhone,
            MediaPath.Forwarder forwarder,
            Consumer<SipResponse> respond) {
        this.anchor = anchor;
        this.hop = hop;
        this.request = request;
        this.isFromPhone = isFromPhone;
        this.forwarder = forwarder;
        this.respond = respond;
        sdp = METHODS.contains(request.method()) ? SessionDescription.in(request) : null;
    }

    void start() {
        anchor.turns().take(hop, this::rewrittenRequest, rewritten -> forwarder.forward(rewritten, this::onResponse));
    }

    private CompletableFuture<SipRequest> rewrittenRequest() {
        SessionDescription given = sdp;
        if (given == null) {
            return CompletableFuture.completedFuture(request);
        }
        hasOffer = !request.is(Methods.ACK) && !(request.is(Methods.PRACK) && anchor.awaitsAnswerTo(request.toTag()));
        Sent sent = new Sent(given, isFromPhone, request.fromTag(), request.toTag());
        return (hasOffer ? anchor.offer(sent, true) : anchor.answer(sent))
                .thenApply(text -> given.replacedIn(request, text));
    }

    private void onResponse(SipResponse response) {
        if (!response.isFinal() && anchor.turns().isFull()) {
            // A reliable one comes again.
            return;
        }
        if (sdp != null && mayTryOtherCodecs(response)) {
            tryOtherCodecs(sdp, response);
        } else {
            anchor.turns().take(hop, () -> rewritten(response), respond);
        }
    }

    /** A Warning of ours shows that media policy refused, or that the far P-CSCF has tried this already. */
    private boolean mayTryOtherCodecs(SipResponse response) {
        return (response.status() == 488 || response.status() == 415 || response.status() == 606)
                && request.formsDialog()
                && firstRefusal == null
                && !hop.isOver()
                && response.values(HeaderNames.WARNING).stream().noneMatch(warning -> warning.contains(" waypost "));
    }

    private void tryOtherCodecs(SessionDescription offer, SipResponse refusal) {
        firstRefusal = refusal;
        responses.clear();
        anchor.turns().take(hop, () -> anchor.offerAgain(new Sent(offer, isFromPhone, request.fromTag(), "")), text -> {
            if (text.equals(offer.text())) {
                respond.accept(refusal);
                return;
            }
            SipRequest again = offer.replacedIn(request, text);
            // With the same Request-URI, baresip takes it for a copy of the first that came another way (RFC 3261
            // 8.2.2.2).
            forwarder.forward(
                    isFromPhone ? again : again.withUri(again.uri().withParam("offer", "2")), this::onResponse);
        });
    }

    private CompletableFuture<SipResponse> rewritten(SipResponse response) {
        if (response.isFailure()) {
            return failed(response);
        }
        if (response.isSuccess() && firstAcceptingTag == null) {
            firstAcceptingTag = response.toTag();
        }
        boolean negotiates = hasOffer || request.is(Methods.INVITE);
        SessionDescription given = negotiates ? SessionDescription.in(response) : null;
        CompletableFuture<SipResponse> rewritten = given == null
                ? CompletableFuture.completedFuture(response)
                : passed(given, response.toTag()).thenApply(text -> given.replacedIn(response, text));
        return response.isSuccess() && request.formsDialog()
                ? rewritten.thenCompose(
                        answer -> anchor.confirm(response.toTag()).thenApply(done -> answer))
                : rewritten;
    }

    private CompletableFuture<String> passed(SessionDescription given, String tag) {
        Rewritten known = responses.get(tag);
        if (known != null && known.given().equals(given.text())) {
            return CompletableFuture.completedFuture(known.passed());
        }
        if (responses.size() >= MOST_FORKS) {
            responses.clear();
        }
        Sent sent = new Sent(given, !isFromPhone, tag, request.fromTag());
        boolean isLaterFork = firstAcceptingTag != null && !firstAcceptingTag.equals(tag);
        CompletableFuture<String> rewritten = !hasOffer
                ? anchor.offer(sent, false)
                : isLaterFork ? anchor.answerOfLaterFork(sent) : anchor.answer(sent);
        return rewritten.thenApply(text -> {
            responses.put(tag, new Rewritten(given.text(), text));
            return text;
        });
    }

    private CompletableFuture<SipResponse> failed(SipResponse failure) {
        if (firstRefusal != null) {
            SipResponse last = failure.status() == 482 ? firstRefusal : failure;
            return CompletableFuture.completedFuture(
                    last.status() == firstRefusal.status() ? last.withWarning("Transcoding was offered too") : last);
        }
        return hasOffer && request.isInDialog()
                ? anchor.withdrawOffer().thenApply(done -> failure)
                : CompletableFuture.completedFuture(failure);
    }
}
