package waypost.thig;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** One way of taking a request over the border, and its responses back. */
interface Crossing {

    /** A request as the other side gets it, and what turns that side's responses into this side's. */
    record Relay(SipRequest request, UnaryOperator<SipResponse> back) {}

    /**
     * Takes a request across the border.
     *
     * @param request an initial one already has the Route that it will follow on the other side
     * @param entry the THIG's own Route entry, if the request came by one
     */
    Relay cross(SipRequest request, @Nullable Uri entry, Direction direction);

    /** RFC 6665 4.4.1: a NOTIFY may be what forms its dialog, so it is record-routed too. */
    static boolean isRecordRouted(SipRequest request) {
        return request.formsDialog() || request.is(Methods.NOTIFY);
    }
}
