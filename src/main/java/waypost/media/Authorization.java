package waypost.media;

import java.time.Instant;
import java.util.List;

/**
 * What the PDF holds for one phone's end of one dialog.
 *
 * @param calleeTag empty until the callee has responded
 * @param token as in P-Media-Authorization
 * @param streams from the latest answer
 * @param since when it came into its state
 */
public record Authorization(
        String callId,
        String callerTag,
        String calleeTag,
        Side side,
        String token,
        State state,
        List<Stream> streams,
        Instant since) {

    /** Whose phone this P-CSCF serves. */
    public enum Side {
        CALLER,
        CALLEE
    }

    /** How far the media has come. */
    public enum State {
        /** A token is out, but no answer has been seen. */
        PENDING,
        AUTHORIZED,
        COMMITTED,
        REVOKED
    }

    /**
     * One open media line.
     *
     * @param kilobits the bandwidth in kb/s that the answer states, else that of its fastest codec, else 0
     */
    public record Stream(String media, int port, List<String> codecs, int kilobits) {}
}
