package waypost.media.bearer;

/**
 * One phone's end of a call.
 *
 * @param calleeTag empty until the call is answered
 */
public record CallEnd(String callId, String callerTag, String calleeTag, boolean isCaller) {
    CallEnd answeredBy(String tag) {
        return new CallEnd(callId, callerTag, tag, isCaller);
    }
}
