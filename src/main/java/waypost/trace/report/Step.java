package waypost.trace.report;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.trace.Lane;

/** A row of a ladder. */
public sealed interface Step {

    /** The position in the report, from 1, counted over messages and decisions together. */
    int step();

    Instant at();

    /**
     * A message between two lanes.
     *
     * @param label such as {@code INVITE} or {@code 486 Busy Here}
     * @param text the whole message with credentials masked, but without a body that is not text
     * @param binaryBody in Base64, or empty
     * @param changes how it differs from the message that its sender relayed, if there was one
     * @param protocol if it is not SIP, {@code text} is the message decoded, and {@code binaryBody} all its bytes
     */
    record Message(
            int step,
            Instant at,
            Lane from,
            Lane to,
            String label,
            Envelope sip,
            String text,
            String binaryBody,
            @Nullable Changes changes,
            String protocol)
            implements Step {
        private static final String SIP = "SIP";

        public Message {
            // An older node's report names no protocol.
            protocol = Objects.requireNonNullElse(protocol, SIP);
        }

        public Message(
                int step,
                Instant at,
                Lane from,
                Lane to,
                String label,
                Envelope sip,
                String text,
                String binaryBody,
                @Nullable Changes changes) {
            this(step, at, from, to, label, sip, text, binaryBody, changes, SIP);
        }

        public boolean carriesSip() {
            return protocol.equals(SIP);
        }

        Message between(Lane sender, Lane receiver) {
            return new Message(step, at, sender, receiver, label, sip, text, binaryBody, changes, protocol);
        }

        Message placed(int position, @Nullable Changes found) {
            return new Message(position, at, from, to, label, sip, text, binaryBody, found, protocol);
        }
    }

    /**
     * What a role did, and why.
     *
     * @param status of the error that it answered with, or 0
     */
    record Decision(
            int step,
            Instant at,
            Lane lane,
            String sentence,
            int status,
            @Nullable Cause cause) implements Step {

        Decision placed(int position) {
            return new Decision(position, at, lane, sentence, status, cause);
        }

        /** A challenge is an error response, but no failure. */
        public boolean failed() {
            return cause != null && !Outcome.isChallenge(status);
        }
    }
}
