package waypost.transport;

import waypost.net.Flow;
import waypost.sip.MalformedMessageException;
import waypost.sip.MessageParser;
import waypost.sip.SipMessage;

/** Takes what the sockets read, on the SIP thread. */
public interface Receiver {

    void onMessage(SipMessage<?> message, Flow flow);

    void onMalformed(MalformedMessageException fault, Flow flow);

    /** Parses one framed message, and passes on the result. */
    default void onBytes(byte[] bytes, Flow flow) {
        try {
            onMessage(MessageParser.parse(bytes), flow);
        } catch (MalformedMessageException e) {
            onMalformed(e, flow);
        }
    }
}
