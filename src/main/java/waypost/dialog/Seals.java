package waypost.dialog;

import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.keys.Signer;
import waypost.sip.SipRequest;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** Writes and reads the parameter that ties a Record-Route entry to one Call-ID and one caller's tag. */
final class Seals {
    private static final String PARAMETER = "d";
    private static final char ORIGINATING = 'o';
    private static final char TERMINATING = 't';

    private final Signer signer;
    private final String boot = Base64.getUrlEncoder().withoutPadding().encodeToString(Tokens.bytes(4));
    private long serial;

    Seals(Signer signer) {
        this.signer = signer;
    }

    String nextLegId() {
        return boot + Long.toString(serial++, Character.MAX_RADIX);
    }

    /** Whether this process began the leg, and so would still know it if it were alive. */
    boolean isOfThisBoot(String legId) {
        return legId.startsWith(boot);
    }

    Uri entry(Uri base, Leg leg, String note, String boundTo) {
        String state = leg.id() + '.' + (leg.served() == Party.CALLER ? ORIGINATING : TERMINATING) + note;
        return base.withParam(PARAMETER, signer.seal(state, binding(leg.callId(), leg.callerTag(), boundTo)));
    }

    @Nullable
    Seal open(Uri entry, SipRequest request, String boundTo) {
        String token = entry.param(PARAMETER);
        Party sender = Party.CALLER;
        String state = signer.open(token, binding(request.callId(), request.fromTag(), boundTo));
        if (state == null) {
            sender = Party.CALLEE;
            state = signer.open(token, binding(request.callId(), request.toTag(), boundTo));
        }
        if (state == null) {
            return null;
        }
        int dot = state.indexOf('.');
        Party served = state.charAt(dot + 1) == ORIGINATING ? Party.CALLER : Party.CALLEE;
        return new Seal(state.substring(0, dot), served, sender, state.substring(dot + 2));
    }

    static boolean isSealed(Uri entry) {
        return entry.params().has(PARAMETER);
    }

    /** Where a leg's entry stands among Record-Route values, or -1. */
    static int indexOf(String legId, List<String> entries) {
        String mark = PARAMETER + '=' + legId + '.';
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i).contains(mark)) {
                return i;
            }
        }
        return -1;
    }

    private static String binding(String callId, String callerTag, String boundTo) {
        return callId + '\n' + callerTag + '\n' + boundTo;
    }
}
