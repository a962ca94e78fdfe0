package waypost.container;

import gov.nist.core.HostPort;
import gov.nist.javax.sip.stack.MessageProcessor;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import java.net.InetAddress;
import waypost.transport.Sockets;

/** Stands for all reliable, or all unreliable, sockets in JAIN-SIP's transport plug-in point. */
final class FlowProcessor extends MessageProcessor {
    private final Sockets sockets;
    private final boolean reliable;

    FlowProcessor(SIPTransactionStack stack, InetAddress address, int port, String transport, Sockets sockets) {
        super(address, port, transport, stack);
        this.sockets = sockets;
        this.reliable = !"udp".equalsIgnoreCase(transport);
    }

    Sockets sockets() {
        return sockets;
    }

    boolean isReliable() {
        return reliable;
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return sipStack;
    }

    @Override
    public FlowChannel createMessageChannel(HostPort unusedTarget) {
        return new FlowChannel(this);
    }

    @Override
    public FlowChannel createMessageChannel(InetAddress unusedHost, int unusedPort) {
        return new FlowChannel(this);
    }

    @Override
    public void start() {
        // The sockets have their own life cycle.
    }

    @Override
    public void stop() {
        // As above.
    }

    @Override
    public int getDefaultTargetPort() {
        return Skeletons.PORT;
    }

    @Override
    public boolean isSecure() {
        return false;
    }

    @Override
    public int getMaximumMessageSize() {
        return Integer.MAX_VALUE;
    }

    @Override
    public boolean inUse() {
        return false;
    }
}
