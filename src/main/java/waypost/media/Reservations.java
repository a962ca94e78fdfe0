package waypost.media;

import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.media.Authorization.Side;
import waypost.media.Authorization.State;
import waypost.media.bearer.Bearer;
import waypost.media.bearer.Bearers;
import waypost.media.bearer.CallEnd;
import waypost.media.bearer.ServedPhone;
import waypost.net.Refusal;

/** Turns what happens to the PDF's grants into sessions at the packet core's policy server. */
final class Reservations {
    private final Bearers bearers;
    private final Grants grants;

    Reservations(Bearers bearers, Grants grants) {
        this.bearers = bearers;
        this.grants = grants;
    }

    /** Takes an offer and its answer, both as the phone has them. */
    void agreed(Grant grant, ServedPhone phone, String offer, String answer, boolean isPhonesAnswer) {
        Sdp phones;
        Sdp peers;
        try {
            phones = Sdp.parse(isPhonesAnswer ? answer : offer);
            peers = Sdp.parse(isPhonesAnswer ? offer : answer);
        } catch (Refusal unreadable) {
            // Answers pass unchecked. The phone that gets this one will refuse it.
            return;
        }
        Bearer bearer = grant.bearer != null ? grant.bearer : sharedWithAFork(grant);
        if (bearer == null) {
            CallEnd end = new CallEnd(grant.callId, grant.callerTag, "", grant.side == Side.CALLER);
            bearer = bearers.open(end, phone, MediaComponents.addressIn(phones));
        }
        grant.bearer = bearer;
        bearer.authorize(
                grant.calleeTag, MediaComponents.of(phones, peers, isPhonesAnswer), grant.state == State.COMMITTED);
        if (grant.isEstablished) {
            bearer.establish(grant.calleeTag);
        }
    }

    /** A caller's early dialogs share one session (TS 29.214 A.3). Each phone that is called has its own. */
    private @Nullable Bearer sharedWithAFork(Grant grant) {
        if (grant.side != Side.CALLER) {
            return null;
        }
        return grants.liveIn(grant.callId).stream()
                .filter(other ->
                        other.side == Side.CALLER && !other.isEstablished && other.callerTag.equals(grant.callerTag))
                .flatMap(other -> Stream.ofNullable(other.bearer))
                .filter(bearer -> !bearer.isOver())
                .findFirst()
                .orElse(null);
    }
}
