package waypost.dialog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.sip.Footprint;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * What a leg keeps of the request that began it.
 *
 * @param from the caller's address, with its tag
 * @param dialled the Request-URI; after a restart, the callee's address
 * @param routeToCaller the Record-Route values that the request came with
 */
record Opening(
        String id,
        Party served,
        boolean isCall,
        String callId,
        String callerTag,
        NameAddress from,
        NameAddress to,
        Uri dialled,
        long cseq,
        @Nullable Uri contact,
        List<String> routeToCaller,
        long startedAt) {

    static Opening of(String id, Party served, SipRequest initial, long now) {
        return new Opening(
                id,
                served,
                initial.is(Methods.INVITE),
                initial.callId(),
                initial.fromTag(),
                initial.from(),
                initial.to(),
                initial.uri(),
                initial.cseq().number(),
                RemoteTargets.of(initial),
                List.copyOf(initial.values(HeaderNames.RECORD_ROUTE)),
                now);
    }

    /** As much as an in-dialog request tells of a leg that this process has not seen. */
    static Opening recalled(Seal seal, SipRequest request, long now) {
        boolean fromCaller = seal.sender() == Party.CALLER;
        return new Opening(
                seal.legId(),
                seal.served(),
                !request.is(Methods.SUBSCRIBE) && !request.is(Methods.NOTIFY),
                request.callId(),
                fromCaller ? request.fromTag() : request.toTag(),
                fromCaller ? request.from() : request.to(),
                fromCaller ? request.to() : request.from(),
                (fromCaller ? request.to() : request.from()).uri(),
                End.UNKNOWN_CSEQ,
                null,
                List.of(),
                now);
    }

    long footprint() {
        long bytes = (long) Footprint.of(callId)
                + Footprint.of(from)
                + Footprint.of(to)
                + Footprint.of(dialled)
                + Footprint.of(contact);
        for (String entry : routeToCaller) {
            bytes += Footprint.of(entry);
        }
        return bytes;
    }

    End callerEnd() {
        End caller = new End(from.toString(), cseq);
        if (cseq != End.UNKNOWN_CSEQ) {
            caller.moveTo(contact);
            caller.routeBy(routeToCaller);
        }
        return caller;
    }
}
