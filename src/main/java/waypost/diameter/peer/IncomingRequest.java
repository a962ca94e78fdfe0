package waypost.diameter.peer;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.net.Cause;
import waypost.trace.Lane;

/** A peer's request, whose form has been checked. */
public final class IncomingRequest {
    private final LocalNode local;
    private final String peer;
    private final String address;
    private final DiameterMessage message;
    private final byte[] bytes;
    private @Nullable Tracing tracing;
    private @Nullable Lane lane;

    IncomingRequest(LocalNode local, String peer, String address, DiameterMessage message, byte[] bytes) {
        this.local = local;
        this.peer = peer;
        this.address = address;
        this.message = message;
        this.bytes = bytes;
    }

    public Avps avps() {
        return message.avps();
    }

    public String sessionId() {
        return avps().require(Base.SESSION_ID).text();
    }

    /** The way back to whoever made the request, through the peer that delivered it. */
    public Target sender() {
        return Target.senderOf(message, peer);
    }

    /**
     * Draws the request now, and its answer when that is sent.
     *
     * @param title of the sender's lane, such as {@code PCRF}
     */
    public void trace(Tracing where, String title) {
        tracing = where;
        lane = new Lane(Lane.Kind.PEER, title, address);
        local.record(where, lane, where.lane(), message, bytes);
    }

    /** The bytes of the answer, which is traced if the request was. */
    byte[] answer(List<Avp> body, @Nullable Cause failure) {
        DiameterMessage answer = local.answer(message, body);
        byte[] encoded = answer.encode();
        if (tracing != null && lane != null) {
            if (failure != null) {
                local.trace().failure(tracing.callId(), tracing.lane(), 500, failure);
            }
            local.record(tracing, tracing.lane(), lane, answer, encoded);
        }
        return encoded;
    }
}
