package waypost.records;

import waypost.sip.SipMessage;

/** Numbers for a transaction and a dialog, the same on every node: 64-bit FNV-1a hashes, which are never 0. */
final class Keys {
    private static final long OFFSET = 0xcbf29ce484222325L;
    private static final long PRIME = 0x100000001b3L;

    private static final long NOT_ZERO = Long.MIN_VALUE;

    private Keys() {}

    static long ofTransaction(SipMessage<?> message) {
        return (hash(hash(OFFSET, message.callId()), message.method())
                        ^ message.cseq().number())
                | NOT_ZERO;
    }

    /** The same whichever party sent the message. */
    static long ofDialog(SipMessage<?> message) {
        long call = hash(OFFSET, message.callId());
        return (hash(call, message.fromTag()) + hash(call, message.toTag())) | NOT_ZERO;
    }

    private static long hash(long start, String text) {
        long hash = start;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash ^ text.charAt(i)) * PRIME;
        }
        return (hash ^ text.length()) * PRIME;
    }
}
