package waypost.container;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import java.util.function.Consumer;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.net.Transport;

/** A flow in JAIN-SIP's transport plug-in point. It is also what a servlet's {@code getRemoteAddr} and the like read. */
final class FlowChannel extends MessageChannel implements RawMessageChannel {
    private final TransactionLayer layer;
    private final Flow flow;
    private final Consumer<SIPMessage> writer;

    FlowChannel(TransactionLayer layer, Flow flow, Consumer<SIPMessage> writer) {
        this.layer = layer;
        this.flow = flow;
        this.writer = writer;
    }

    @Override
    public void sendMessage(SIPMessage message) {
        writer.accept(message);
    }

    @Override
    public void sendMessage(SIPMessage message, InetAddress address, int port) {
        writer.accept(message);
    }

    @Override
    protected void sendMessage(byte[] bytes, InetAddress address, int port, boolean reconnect) {
        throw new UnsupportedOperationException("A server transaction retransmits by itself");
    }

    @Override
    public void processMessage(SIPMessage message) {
        throw new UnsupportedOperationException("The stack never delivers to itself");
    }

    @Override
    public void close() {
        // A connection outlives the transactions on it.
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return layer.stack();
    }

    @Override
    public String getTransport() {
        return flow.viaTransport();
    }

    @Override
    public boolean isReliable() {
        return flow.transport().isReliable();
    }

    @Override
    public boolean isSecure() {
        return flow.transport() == Transport.TLS;
    }

    @Override
    public String getHost() {
        return layer.host();
    }

    @Override
    public int getPort() {
        return flow.localPort();
    }

    @Override
    public String getPeerAddress() {
        return Addresses.bare(getPeerInetAddress());
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return flow.remote().getAddress();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public int getPeerPort() {
        return flow.remote().getPort();
    }

    @Override
    public int getPeerPacketSourcePort() {
        return getPeerPort();
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return getPeerInetAddress();
    }

    @Override
    public String getKey() {
        return flow.token();
    }

    @Override
    public String getViaHost() {
        return getHost();
    }

    @Override
    public int getViaPort() {
        return getPort();
    }
}
