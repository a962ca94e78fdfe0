package waypost.container;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import org.jspecify.annotations.Nullable;

/** What a transaction sends through. It swaps each skeleton for the real message, and sends that down its flow. */
final class FlowChannel extends MessageChannel implements RawMessageChannel {
    /** Not the stack's own port, to which it would deliver directly. */
    private static final int PEER_PORT = Skeletons.PORT + 1;

    private final FlowProcessor processor;
    private @Nullable ClientExchange exchange;

    FlowChannel(FlowProcessor processor) {
        this.processor = processor;
        this.messageProcessor = processor;
    }

    /** The exchange whose client transaction, and whose CANCEL, use this channel. */
    @Nullable
    ClientExchange exchange() {
        return exchange;
    }

    /** Lets a finished exchange be collected while its transaction waits out its last timer. */
    void detach() {
        exchange = null;
    }

    @Override
    public void sendMessage(SIPMessage skeleton) {
        if (skeleton instanceof BareSkeletons.Reply reply) {
            processor.sockets().send(reply.content, reply.flow);
            return;
        }
        if (skeleton instanceof Skeletons.Request first && first.outbound != null) {
            exchange = first.outbound;
            first.outbound = null;
        }
        if (exchange != null && skeleton instanceof SIPRequest request) {
            exchange.transmit(request, this);
        }
    }

    @Override
    protected void sendMessage(byte[] parcel, InetAddress unusedAddress, int unusedPort, boolean unusedReconnect) {
        Parcel.send(parcel, processor.sockets());
    }

    @Override
    public void sendMessage(SIPMessage skeleton, InetAddress unusedAddress, int unusedPort) {
        sendMessage(skeleton);
    }

    @Override
    public void processMessage(SIPMessage skeleton) {
        throw new UnsupportedOperationException("The stack never delivers to itself");
    }

    @Override
    public void close() {
        // A connection outlives the transactions on it.
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return processor.getSIPStack();
    }

    @Override
    public String getTransport() {
        return processor.getTransport();
    }

    @Override
    public boolean isReliable() {
        return processor.isReliable();
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public String getPeerAddress() {
        return Skeletons.HOST;
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return processor.getIpAddress();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public int getPeerPort() {
        return PEER_PORT;
    }

    @Override
    public int getPeerPacketSourcePort() {
        return PEER_PORT;
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return processor.getIpAddress();
    }

    @Override
    public String getKey() {
        return getTransport();
    }

    @Override
    public String getViaHost() {
        return Skeletons.HOST;
    }

    @Override
    public int getViaPort() {
        return Skeletons.PORT;
    }
}
