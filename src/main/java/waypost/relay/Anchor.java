package waypost.relay;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * Decides, at each offer of one phone's call, whether its media must go through the relay, and then keeps the relay up
 * to date. Its methods are called one after another, by {@link Turns}.
 */
final class Anchor implements MediaPath {

    private static final int MOST_FORKS = 32;

    /** An offer and its answer, as commands that can be given again. */
    private record Agreed(Map<String, Object> offer, Map<String, Object> answer) {}

    private final RelayCall call;
    private final Supplier<Endpoint> phone;
    private final Transcoding transcoding;
    private final SoundCheck sound;
    private final boolean anchorsAlways;
    private final Turns turns = new Turns();
    private final Set<String> unansweredOfferers = new HashSet<>(2);
    private final Map<String, Agreed> agreedByFork = new HashMap<>(2);
    private @Nullable Side phoneSide;
    private @Nullable Side networkSide;
    private @Nullable Map<String, Object> lastOffer;
    private @Nullable Agreed agreed;
    private @Nullable Sent lastAnswer;
    private String lastAnswerPassed = "";
    private boolean mustAsk;
    private boolean mayHoldPorts;
    private boolean isAnchored;
    private boolean wasAnchored;
    private boolean isConfirmed;
    private boolean isClosed;

    Anchor(RelayCall call, Supplier<Endpoint> phone, Transcoding transcoding, SoundCheck sound, boolean anchorsAlways) {
        this.call = call;
        this.phone = phone;
        this.transcoding = transcoding;
        this.sound = sound;
        this.anchorsAlways = anchorsAlways;
    }

    /** The call began before a restart, so only the relay knows whether it is anchored. */
    void resume() {
        mustAsk = true;
        mayHoldPorts = true;
        isConfirmed = true;
    }

    @Override
    public void carry(
            Hop hop, SipRequest request, boolean isFromPhone, Forwarder forwarder, Consumer<SipResponse> respond) {
        if (turns.isFull() && !request.is(Methods.BYE)) {
            throw new Refusal(500, "relay-busy", "Too many messages of this call are waiting for the media relay.")
                    .with(HeaderNames.RETRY_AFTER, "2");
        }
        new OfferAnswer(this, hop, request, isFromPhone, forwarder, respond).start();
    }

    Turns turns() {
        return turns;
    }

    boolean awaitsAnswerTo(String offererTag) {
        return unansweredOfferers.contains(offererTag);
    }

    /**
     * The SDP to pass on in an offer's place.
     *
     * @param isInRequest whether it can be refused, which one in a response cannot
     */
    CompletableFuture<String> offer(Sent offer, boolean isInRequest) {
        if (!isInRequest && unansweredOfferers.size() < MOST_FORKS) {
            unansweredOfferers.add(offer.senderTag());
        }
        lastAnswer = null;
        return recalled().thenCompose(done -> {
            wasAnchored = isAnchored;
            Set<String> offered = offer.sdp().audioCodecs();
            Side receiver = receiverOf(offer);
            boolean expectsNoCodec =
                    !offer.isFromPhone() && phoneSide == null && Transcoding.isUnlikelyToShare(offered, phone.get());
            boolean differsInWebRtc =
                    receiver != null && receiver.isWebRtc() != offer.sdp().isWebRtc();
            learn(offer);
            Side known = Objects.requireNonNullElse(receiver, Side.PLAIN);
            boolean adds = expectsNoCodec
                    || (isAnchored && (isConfirmed || !known.codecs().isEmpty()));
            List<String> additions = adds ? additions(offered, known) : List.of();
            String why = isAnchored ? "" : reason(offer, differsInWebRtc, !additions.isEmpty());
            if (why == null || isClosed) {
                return CompletableFuture.completedFuture(offer.sdp().text());
            }
            return anchored(offer, known, additions, why).exceptionally(failure -> {
                sound.relayFailed(RelayException.in(failure), differsInWebRtc && isInRequest);
                isAnchored = false;
                return offer.sdp().text();
            });
        });
    }

    /** The same for a first offer that was refused: as plain RTP if need be, and with more codecs. Unchanged if that cannot help. */
    CompletableFuture<String> offerAgain(Sent offer) {
        Side receiver = Objects.requireNonNullElse(offer.isFromPhone() ? null : receiverOf(offer), Side.PLAIN);
        lastAnswer = null;
        boolean wasTranscoded = lastOffer != null && lastOffer.containsKey("codec");
        List<String> additions =
                wasTranscoded ? List.of() : additions(offer.sdp().audioCodecs(), Side.PLAIN);
        if (additions.isEmpty() || isClosed) {
            return CompletableFuture.completedFuture(offer.sdp().text());
        }
        return anchored(offer, receiver, additions, "the first offer was refused, so it is made again with more codecs")
                .exceptionally(failure -> {
                    sound.relayFailed(RelayException.in(failure), false);
                    return offer.sdp().text();
                });
    }

    /** The SDP to pass on in an answer's place. */
    CompletableFuture<String> answer(Sent answer) {
        unansweredOfferers.remove(answer.receiverTag());
        if (lastAnswer != null
                && lastAnswer.senderTag().equals(answer.senderTag())
                && lastAnswer.sdp().text().equals(answer.sdp().text())) {
            // An ACK that is sent again.
            return CompletableFuture.completedFuture(lastAnswerPassed);
        }
        learn(answer);
        if (!isAnchored || isClosed) {
            return CompletableFuture.completedFuture(answer.sdp().text());
        }
        Map<String, Object> command = commandFor(answer);
        return call.send(command)
                .thenApply(reply -> {
                    lastAnswerPassed = RelayCall.sdpOf(reply, answer.sdp());
                    lastAnswer = answer;
                    keep(command, answer.senderTag());
                    return lastAnswerPassed;
                })
                .exceptionally(failure -> {
                    sound.answerFailed(RelayException.in(failure));
                    return answer.sdp().text();
                });
    }

    /** The same for a fork that answers after another. Callers keep the first, so the relay is then turned back to it. */
    CompletableFuture<String> answerOfLaterFork(Sent answer) {
        Agreed kept = agreed;
        if (kept == null || !isAnchored || isClosed) {
            return CompletableFuture.completedFuture(answer.sdp().text());
        }
        return call.send(commandFor(answer))
                .thenApply(reply -> RelayCall.sdpOf(reply, answer.sdp()))
                .exceptionally(failure -> answer.sdp().text())
                .thenCompose(text -> repeat(kept.answer()).thenApply(done -> text));
    }

    /** A fork answered the call. The relay follows the latest answer, which may have been another fork's early one. */
    CompletableFuture<Void> confirm(String calleeTag) {
        Agreed winner = isConfirmed ? null : agreedByFork.get(calleeTag);
        if (!isConfirmed && isAnchored) {
            sound.start();
        }
        isConfirmed = true;
        agreedByFork.clear();
        if (winner == null || winner.equals(agreed)) {
            return CompletableFuture.completedFuture(null);
        }
        agreed = winner;
        return repeat(winner.answer());
    }

    /** An offer was refused, so the session stays as it was (RFC 3261 14.1). */
    CompletableFuture<Void> withdrawOffer() {
        Agreed before = agreed;
        if (before == null) {
            isAnchored &= wasAnchored;
            return CompletableFuture.completedFuture(null);
        }
        return isAnchored
                ? repeat(before.offer()).thenCompose(done -> repeat(before.answer()))
                : CompletableFuture.completedFuture(null);
    }

    /** The call is over. {@code release} runs if the relay may hold ports for it, once their counts are traced. */
    void close(Consumer<RelayCall> release) {
        isClosed = true;
        turns.after(() -> {
            if (mayHoldPorts) {
                var unused = sound.finish().whenComplete((done, failure) -> release.accept(call));
            }
        });
    }

    private @Nullable String reason(Sent offer, boolean differsInWebRtc, boolean lacksCodec) {
        Endpoint endpoint = phone.get();
        if (!offer.sdp().hasRtp()) {
            return null;
        }
        if (anchorsAlways) {
            return RelaySettings.ANCHOR.key() + " is always";
        }
        if (endpoint.isBehindNat() || (offer.isFromPhone() && endpoint.isHiddenIn(offer.sdp()))) {
            return "the phone is behind NAT";
        }
        if (differsInWebRtc) {
            return "only one side is WebRTC";
        }
        return lacksCodec ? "a phone of its kind may have none of the offered codecs" : null;
    }

    private CompletableFuture<String> anchored(Sent offer, Side receiver, List<String> additions, String why) {
        Map<String, Object> command = call.offer(offer, phone.get(), receiver, additions);
        mayHoldPorts = true;
        return call.send(command).thenApply(reply -> {
            String text = RelayCall.sdpOf(reply, offer.sdp());
            if (!why.isEmpty()) {
                sound.anchored(why);
            }
            isAnchored = true;
            lastOffer = command;
            return text;
        });
    }

    private Map<String, Object> commandFor(Sent answer) {
        return call.answer(answer, phone.get(), Objects.requireNonNullElse(receiverOf(answer), Side.PLAIN));
    }

    private List<String> additions(Set<String> offered, Side receiver) {
        if (transcoding.lacksEncoderFor(offered) && receiver.codecs().isEmpty()) {
            sound.lacksAmr();
        }
        return transcoding.additions(offered, receiver.codecs());
    }

    private void keep(Map<String, Object> answer, String answererTag) {
        if (lastOffer != null) {
            agreed = new Agreed(lastOffer, answer);
            if (!isConfirmed && agreedByFork.size() < MOST_FORKS) {
                agreedByFork.put(answererTag, agreed);
            }
        }
    }

    private CompletableFuture<Void> repeat(Map<String, Object> command) {
        return isClosed
                ? CompletableFuture.completedFuture(null)
                : call.send(command).<Void>thenApply(reply -> null).exceptionally(failure -> {
                    sound.answerFailed(RelayException.in(failure));
                    return null;
                });
    }

    /** Null for a far party that has shown nothing yet. */
    private @Nullable Side receiverOf(Sent sent) {
        if (sent.isFromPhone()) {
            return networkSide;
        }
        return phoneSide != null ? phoneSide : phone.get().flow().isWebSocket() ? Side.WEBRTC : Side.PLAIN;
    }

    private void learn(Sent sent) {
        if (sent.isFromPhone()) {
            phoneSide = Side.of(sent.sdp());
        } else {
            networkSide = Side.of(sent.sdp());
        }
    }

    private CompletableFuture<Void> recalled() {
        if (!mustAsk) {
            return CompletableFuture.completedFuture(null);
        }
        mustAsk = false;
        return sound.report()
                .thenAccept(report -> {
                    isAnchored = true;
                    phoneSide = report.isWebRtc(RelayCall.PHONE) ? Side.WEBRTC : Side.PLAIN;
                    networkSide = report.isWebRtc(RelayCall.NETWORK) ? Side.WEBRTC : Side.PLAIN;
                })
                .exceptionally(unknownCall -> null);
    }
}
