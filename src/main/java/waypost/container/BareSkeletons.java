package waypost.container;

import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/**
 * Messages that only a transaction's state machine reads, as most of a call's are. It treats all methods but INVITE,
 * ACK and CANCEL alike, so these share their headers and differ only in their id. Unlike {@link Skeletons} they cannot be
 * cloned, nor shown to Restcomm.
 */
final class BareSkeletons {
    private static final SIPRequest UNRELIABLE = Skeletons.request(Methods.OPTIONS, 1, "shared", Transport.UDP);
    private static final SIPRequest RELIABLE = Skeletons.request(Methods.OPTIONS, 1, "shared", Transport.TCP);
    private static final List<SIPResponse> BY_CLASS = IntStream.rangeClosed(1, 6)
            .mapToObj(first -> Skeletons.answering(UNRELIABLE, first * 100))
            .toList();

    private BareSkeletons() {}

    /** JAIN-SIP makes the CANCEL and the ACK of an INVITE by cloning it. */
    static boolean suit(SipRequest request) {
        return !request.is(Methods.INVITE) && !request.is(Methods.CANCEL) && !request.is(Methods.ACK);
    }

    /** A response to a {@link Request}. A client transaction reads only the class of its status. */
    static SIPResponse response(int status) {
        return BY_CLASS.get(status / 100 - 1);
    }

    /** A request that {@link #suit}s. */
    static final class Request extends Skeletons.Request {
        private static final long serialVersionUID = 1L;

        private final String id;
        private final Via via;

        Request(String branch, Transport transport) {
            SIPRequest shared = transport.isReliable() ? RELIABLE : UNRELIABLE;
            id = branch.toLowerCase(Locale.ROOT);
            via = shared.getTopmostVia();
            requestLine = shared.getRequestLine();
            cSeqHeader = (CSeq) shared.getCSeq();
            callIdHeader = (CallID) shared.getCallId();
        }

        @Override
        public String getTransactionId() {
            return id;
        }

        @Override
        public Via getTopmostVia() {
            return via;
        }

        @Override
        public void attachHeader(SIPHeader header, boolean replaces) {
            // The constructor would attach a Content-Length.
        }
    }

    /** A response to any request skeleton, on its way out. The transaction keeps its encoding, and retransmits that. */
    static final class Reply extends SIPResponse {
        private static final long serialVersionUID = 1L;

        final byte[] content;
        final byte[] parcel;
        final transient Flow flow;
        private final Via via;
        private final int status;

        Reply(SIPRequest request, int status, byte[] content, Flow flow) {
            this.status = status;
            this.content = content;
            this.flow = flow;
            parcel = Parcel.of(content, flow);
            via = request.getTopmostVia();
            cSeqHeader = (CSeq) request.getCSeq();
        }

        @Override
        public int getStatusCode() {
            return status;
        }

        @Override
        public Via getTopmostVia() {
            return via;
        }

        @Override
        public void attachHeader(SIPHeader header, boolean replaces) {
            // As above.
        }

        @Override
        public byte[] encodeAsBytes(String transport) {
            return parcel;
        }
    }
}
