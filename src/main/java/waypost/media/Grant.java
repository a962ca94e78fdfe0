package waypost.media;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.media.Authorization.Side;
import waypost.media.Authorization.State;
import waypost.media.bearer.Bearer;
import waypost.net.Refusal;
import waypost.sip.SipRequest;

/** The PDF's changing record of one end of one dialog. The answer is kept as text, and read only when someone asks. */
final class Grant {
    final String callId;
    final String callerTag;
    final Side side;
    final String token;
    String calleeTag = "";
    String answer = "";
    State state = State.PENDING;
    long since;
    long lastSeen;

    /** The call has been answered, so whatever is authorized from now on is committed too. */
    boolean isEstablished;

    /** The last offer came in a response, so the next PRACK or ACK with SDP holds the answer. */
    boolean awaitsAnswer;

    /** That offer, kept only where bearers are reserved. */
    String lateOffer = "";

    /** Of the answer to the initial INVITE, which later responses may repeat after it is out of date. */
    int firstAnswerHash;

    @Nullable
    Bearer bearer;

    Grant(String callId, String callerTag, Side side, String token, long now) {
        this.callId = callId;
        this.callerTag = callerTag;
        this.side = side;
        this.token = token;
        since = now;
        lastSeen = now;
    }

    /** Whether an in-dialog request, from the phone or to it, belongs to this end of this dialog. */
    boolean covers(SipRequest request, boolean isFromPhone) {
        boolean isFromCaller = isFromPhone == (side == Side.CALLER);
        return callerTag.equals(isFromCaller ? request.fromTag() : request.toTag())
                && calleeTag.equals(isFromCaller ? request.toTag() : request.fromTag());
    }

    Authorization view() {
        return new Authorization(
                callId, callerTag, calleeTag, side, token, state, streams(), Instant.ofEpochMilli(since));
    }

    private List<Authorization.Stream> streams() {
        Sdp sdp;
        try {
            sdp = Sdp.parse(answer);
        } catch (Refusal unreadable) {
            return List.of();
        }
        return sdp.sections().stream()
                .filter(section -> section.port() != 0)
                .map(section -> stream(section, sdp.kilobitsOf(section)))
                .toList();
    }

    private static Authorization.Stream stream(MediaSection section, int stated) {
        List<Codec> codecs = section.codecs();
        int kilobits = stated > 0
                ? stated
                : codecs.stream().mapToInt(Codec::kilobits).max().orElse(0);
        return new Authorization.Stream(
                section.media(),
                section.port(),
                codecs.stream().map(Codec::name).toList(),
                kilobits);
    }
}
