package waypost.trace.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import waypost.net.Cause;
import waypost.sip.SipMessage;
import waypost.sip.SipResponse;
import waypost.trace.Event;
import waypost.trace.Leg;
import waypost.trace.PeerMessage;

/** Reads recorded events. Nothing leaves the buffer but through here, so all of it is masked. */
final class Steps {
    private Steps() {}

    static List<Step> withText(List<Leg> legs) {
        return read(legs, true);
    }

    /** Enough for a summary, at a fraction of the cost. */
    static List<Step> withoutText(List<Leg> legs) {
        return read(legs, false);
    }

    private static List<Step> read(List<Leg> legs, boolean withText) {
        return legs.stream()
                .flatMap(leg -> leg.events().stream().map(event -> Map.entry(leg.callId(), event)))
                .filter(entry -> withText || !(entry.getValue() instanceof Event.Noted))
                .sorted(Comparator.comparingLong(entry -> entry.getValue().order()))
                .map(entry -> step(entry.getKey(), entry.getValue(), withText))
                .toList();
    }

    private static Step step(String callId, Event event, boolean withText) {
        Instant at = Instant.ofEpochMilli(event.millis());
        if (event instanceof Event.Passed passed) {
            return message(callId, at, passed, withText);
        }
        if (event instanceof Event.Exchanged exchanged) {
            return peerMessage(callId, at, exchanged, withText);
        }
        if (event instanceof Event.Failed failed) {
            Cause cause = failed.cause();
            String sentence = Masking.mask(cause.sentence());
            return new Step.Decision(
                    0, at, failed.lane(), sentence, failed.status(), new Cause(cause.code(), sentence, cause.fix()));
        }
        Event.Noted noted = (Event.Noted) event;
        return new Step.Decision(0, at, noted.lane(), Masking.mask(noted.sentence()), 0, null);
    }

    private static Step message(String callId, Instant at, Event.Passed passed, boolean withText) {
        SipMessage<?> message = passed.message();
        Envelope sip = Envelope.of(callId, message);
        String label =
                message instanceof SipResponse response ? response.status() + " " + response.reason() : sip.method();
        String text = "";
        String binaryBody = "";
        if (withText) {
            byte[] masked = Masking.mask(message.encode());
            byte[] body = Arrays.copyOfRange(masked, masked.length - message.body().length, masked.length);
            boolean isText = isText(body);
            text = new String(masked, 0, masked.length - (isText ? 0 : body.length), UTF_8);
            binaryBody = isText ? "" : Base64.getEncoder().encodeToString(body);
        }
        return new Step.Message(0, at, passed.from(), passed.to(), label, sip, text, binaryBody, null);
    }

    private static Step peerMessage(String callId, Instant at, Event.Exchanged exchanged, boolean withText) {
        PeerMessage message = exchanged.message();
        PeerMessage.Outline outline = message.outline();
        Envelope envelope = new Envelope(
                callId,
                outline.method(),
                message.status(),
                outline.transaction(),
                "",
                "",
                outline.sender(),
                "",
                outline.user(),
                "");
        return new Step.Message(
                0,
                at,
                exchanged.from(),
                exchanged.to(),
                outline.label(),
                envelope,
                withText ? message.text() : "",
                withText ? Base64.getEncoder().encodeToString(message.wire()) : "",
                null,
                outline.protocol());
    }

    private static boolean isText(byte[] body) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).chars().noneMatch(c -> c < '\t');
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
