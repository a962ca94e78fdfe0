package waypost.container;

import gov.nist.core.Host;
import gov.nist.core.HostPort;
import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.text.ParseException;
import javax.sip.InvalidArgumentException;
import org.jspecify.annotations.Nullable;
import waypost.net.Transport;
import waypost.sip.SipRequest;

/**
 * Makes the JAIN-SIP messages that the container works on. Each holds only what transactions and proxy branches are
 * matched by, and a reference to the real message. So the container parses, clones and encodes next to nothing, never
 * looks up a name, and cannot be steered by parameters that a phone writes.
 */
final class Skeletons {
    /** The address in every skeleton. Nothing is sent to it: the real flow travels with the message. */
    static final String HOST = "127.0.0.1";

    static final int PORT = 5060;

    private Skeletons() {}

    /** A request skeleton. The container's clones of it keep these fields. */
    static class Request extends SIPRequest {
        private static final long serialVersionUID = 1L;

        transient @Nullable ServerExchange inbound;
        transient @Nullable ClientExchange outbound;

        @Override
        public void checkHeaders() {
            // The real message was checked.
        }

        @Override
        public String getMergeId() {
            // The stack does not look for merged requests, but builds this for every transaction.
            return "";
        }
    }

    static Request request(SipRequest real, String branch, Transport transport) {
        return request(real.method(), real.cseq().number(), branch, transport);
    }

    static Request request(String method, long cseq, String branch, Transport transport) {
        try {
            Request request = new Request();
            request.setRequestLine(new RequestLine(uri(transport), method));
            Via via = new Via();
            via.setSentBy(place());
            via.setTransport(stackTransport(transport));
            via.setBranch(branch);
            request.addHeader(via);
            From from = new From();
            from.setAddress(address());
            from.setTag("caller");
            request.setHeader(from);
            To to = new To();
            to.setAddress(address());
            request.setHeader(to);
            request.setHeader(new CallID("call"));
            request.setHeader(new CSeq(cseq, method));
            request.setHeader(new MaxForwards(70));
            return request;
        } catch (ParseException | InvalidArgumentException e) {
            throw new IllegalStateException("A skeleton was refused", e);
        }
    }

    /** A response that matches a request skeleton's transaction. It has that transaction's Via alone. */
    static SIPResponse answering(SIPMessage request, int status) {
        try {
            SIPResponse response = new SIPResponse();
            response.setStatusCode(status);
            response.addHeader(request.getTopmostVia());
            response.setHeader(request.getFromHeader());
            response.setHeader(request.getToHeader());
            response.setHeader(request.getCallIdHeader());
            response.setHeader(request.getCSeqHeader());
            return response;
        } catch (ParseException e) {
            throw new IllegalStateException("A skeleton was refused", e);
        }
    }

    /** To a transaction, TLS is just another reliable transport. */
    static String stackTransport(Transport transport) {
        return transport.isReliable() ? "TCP" : "UDP";
    }

    private static SipUri uri(Transport transport) throws ParseException {
        SipUri uri = new SipUri();
        uri.setHostPort(place());
        if (transport.isReliable()) {
            uri.setTransportParam("tcp");
        }
        return uri;
    }

    private static AddressImpl address() throws ParseException {
        AddressImpl address = new AddressImpl();
        address.setURI(uri(Transport.UDP));
        return address;
    }

    private static HostPort place() {
        HostPort place = new HostPort();
        place.setHost(new Host(HOST));
        place.setPort(PORT);
        return place;
    }
}
