package waypost.pcscf.hiding;

import java.util.List;
import waypost.sip.SipRequest;

/**
 * One dialog's route, as its phone would have had it.
 *
 * @param phoneTag empty for a called phone, which chooses its tag later
 * @param phone says which phone may use it
 * @param route the P-CSCF's own entry first
 */
record HiddenRoute(String legId, String callId, String farTag, String phoneTag, String phone, List<String> route) {
    boolean fits(SipRequest request) {
        return farTag.equals(request.toTag()) && (phoneTag.isEmpty() || phoneTag.equals(request.fromTag()));
    }
}
