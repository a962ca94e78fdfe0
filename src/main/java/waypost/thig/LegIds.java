package waypost.thig;

import org.jspecify.annotations.Nullable;
import waypost.keys.SivCipher;
import waypost.sip.HeaderNames;

/**
 * The Call-IDs and tags of the B2BUA's legs. Each is the encryption of the other leg's, so no table holds them. A tag
 * is encrypted as it crosses away from its owner and decrypted as it crosses back, and the Call-ID goes with the
 * caller's tag. A tag's token also says whose it is, and which key its dialog uses.
 */
final class LegIds {
    private static final char CALLER = 'a';
    private static final char CALLEE = 'b';

    private final TokenCipher cipher;

    LegIds(TokenCipher cipher) {
        this.cipher = cipher;
    }

    /** The Call-ID of the new leg that an initial request starts. */
    String newCallId(String callId, Direction direction) {
        return cipher.seal(callId, callScope(direction));
    }

    /** The caller's tag on the new leg, which has {@code legCallId}. */
    String callerTag(String tag, String legCallId, Direction direction) {
        return cipher.seal(CALLER + tag, tagScope(direction, legCallId));
    }

    /** A callee's tag on the caller's leg, for a response that crosses in this direction. */
    String calleeTag(String tag, String legCallId, Direction direction) {
        return cipher.seal(CALLEE + tag, tagScope(direction, legCallId));
    }

    /** The dialog on the next leg toward its target, or null if the target's tag never crossed this border. */
    @Nullable
    DialogId towardTarget(DialogId id, Direction direction) {
        SivCipher.Opened target = cipher.open(id.targetTag(), tagScope(direction.opposite(), id.callId()));
        if (target == null) {
            return null;
        }
        boolean isToCaller = target.text().charAt(0) == CALLER;
        String callId = isToCaller
                ? cipher.require(id.callId(), callScope(direction.opposite()), HeaderNames.CALL_ID)
                : cipher.seal(id.callId(), callScope(direction), target.key());
        String otherTag =
                cipher.seal((isToCaller ? CALLEE : CALLER) + id.otherTag(), tagScope(direction, callId), target.key());
        return new DialogId(callId, target.text().substring(1), otherTag);
    }

    /**
     * Maps a mention of a dialog, as in Replaces. In a transfer it may first travel away from its target, to the party
     * that will use it; then it is wrapped whole, and unwrapped when it crosses back.
     */
    DialogId mention(DialogId id, Direction direction) {
        DialogId onNextLeg = towardTarget(id, direction);
        if (onNextLeg != null) {
            return onNextLeg;
        }
        String back = "mention " + direction.opposite();
        SivCipher.Opened callId = cipher.open(id.callId(), back);
        if (callId != null) {
            return new DialogId(
                    callId.text(),
                    cipher.require(id.targetTag(), back, "a tag"),
                    cipher.require(id.otherTag(), back, "a tag"));
        }
        String away = "mention " + direction;
        return new DialogId(
                cipher.seal(id.callId(), away), cipher.seal(id.targetTag(), away), cipher.seal(id.otherTag(), away));
    }

    private static String callScope(Direction crossed) {
        return "call " + crossed;
    }

    private static String tagScope(Direction crossed, String legCallId) {
        return "tag " + crossed + " " + legCallId;
    }
}
