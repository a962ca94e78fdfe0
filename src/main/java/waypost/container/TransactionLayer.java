package waypost.container;

import gov.nist.javax.sip.ListeningPointExt;
import gov.nist.javax.sip.SipProviderImpl;
import gov.nist.javax.sip.SipStackImpl;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TooManyListenersException;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import org.jspecify.annotations.Nullable;
import waypost.net.Scheduler;
import waypost.net.Transport;
import waypost.transport.Sockets;

/** JAIN-SIP's transaction state machines (RFC 3261 17), with Waypost's sockets and timers plugged in. */
final class TransactionLayer {
    private static final String OPTION = "gov.nist.javax.sip.";

    private final SipStackImpl stack;
    private final SipProvider provider;
    private final List<ListeningPointExt> points = new ArrayList<>();
    private final Map<Boolean, FlowChannel> inbound = new HashMap<>();

    TransactionLayer(Sockets sockets, Scheduler scheduler, SipListener listener) {
        try {
            stack = new SipStackImpl(options());
            stack.getTimer().stop();
            stack.setTimer(new StackTimer(scheduler));
            stack.messageProcessorFactory = (owner, address, port, transport) -> {
                FlowProcessor processor = new FlowProcessor(owner, address, port, transport, sockets);
                inbound.put(processor.isReliable(), new FlowChannel(processor));
                return processor;
            };
            for (String transport : List.of("udp", "tcp")) {
                points.add((ListeningPointExt) stack.createListeningPoint(Skeletons.HOST, Skeletons.PORT, transport));
            }
            provider = stack.createSipProvider(points.get(0));
            provider.addListeningPoint(points.get(1));
            provider.addSipListener(listener);
        } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
            throw new IllegalStateException("JAIN-SIP did not start", e);
        }
    }

    private static Properties options() {
        Properties options = new Properties();
        options.setProperty("javax.sip.STACK_NAME", "waypost");
        options.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        options.setProperty(OPTION + "AUTOMATIC_DIALOG_ERROR_HANDLING", "false");
        options.setProperty(OPTION + "DELIVER_UNSOLICITED_NOTIFY", "true");
        options.setProperty(OPTION + "REENTRANT_LISTENER", "true");
        options.setProperty(OPTION + "RELEASE_REFERENCES_STRATEGY", "Aggressive");
        options.setProperty(OPTION + "CANCEL_CLIENT_TRANSACTION_CHECKED", "false");
        options.setProperty(OPTION + "TRACE_LEVEL", "0");
        // The stack loads its logger by name, and under a stock container it cannot see the WAR's classes.
        if (Objects.equals(StackLog.class.getClassLoader(), SipStackImpl.class.getClassLoader())) {
            options.setProperty(OPTION + "STACK_LOGGER", StackLog.class.getName());
        }
        return options;
    }

    SipProvider provider() {
        return provider;
    }

    List<ListeningPointExt> listeningPoints() {
        return points;
    }

    @Nullable
    SIPServerTransaction serverTransaction(String id) {
        return (SIPServerTransaction) stack.findTransaction(id, true);
    }

    int transactionCount() {
        return stack.getServerTransactionTableSize() + stack.getClientTransactionTableSize();
    }

    /** Passes a request up. The listener hears of it unless a transaction absorbs it. */
    void receive(SIPRequest skeleton, Transport transport) {
        FlowChannel channel = channelFor(transport);
        skeleton.setRemoteAddress(channel.getPeerPacketSourceAddress());
        ServerRequestInterface taker = stack.newSIPServerRequest(skeleton, channel);
        if (taker != null) {
            try {
                taker.processRequest(skeleton, channel);
            } finally {
                release(taker);
            }
        }
    }

    /** Returns the request's new transaction, or null if an older one took it as a retransmission. */
    @Nullable
    SIPServerTransaction receiveBare(BareSkeletons.Request skeleton, Transport transport) {
        FlowChannel channel = channelFor(transport);
        SIPServerTransaction known = serverTransaction(skeleton.getTransactionId());
        if (known != null) {
            known.processRequest(skeleton, channel);
            return null;
        }
        SIPServerTransaction transaction = stack.createServerTransaction(channel);
        transaction.processRequest(skeleton, channel);
        stack.mapTransaction(transaction);
        return transaction;
    }

    void sendBare(BareSkeletons.Request skeleton, Transport transport) throws SipException {
        FlowChannel channel =
                new FlowChannel((FlowProcessor) channelFor(transport).getMessageProcessor());
        SIPClientTransaction transaction = stack.createClientTransaction(skeleton, channel);
        // Timer K has nothing to absorb: a repeated response finds no exchange, and so never comes here.
        transaction.setTimerT4(0);
        transaction.addEventListener((SipProviderImpl) provider);
        stack.addTransaction(transaction);
        try {
            transaction.sendMessage(skeleton);
        } catch (IOException e) {
            throw new SipException("A channel failed", e);
        }
    }

    void receive(SIPResponse skeleton, SIPClientTransaction transaction) {
        // A response that matches nothing makes the stack search every transaction.
        if (stack.findTransaction(transaction.getTransactionId(), false) == null) {
            return;
        }
        skeleton.setRemoteAddress(transaction.getMessageChannel().getPeerPacketSourceAddress());
        ServerResponseInterface taker = stack.newSIPServerResponse(skeleton, transaction.getMessageChannel());
        if (taker != null) {
            try {
                taker.processResponse(skeleton, transaction.getMessageChannel());
            } finally {
                release(taker);
            }
        }
    }

    private static void release(Object taker) {
        if (taker instanceof SIPTransaction transaction && !transaction.passToListener()) {
            transaction.releaseSem();
        }
    }

    private FlowChannel channelFor(Transport transport) {
        return Objects.requireNonNull(inbound.get(transport.isReliable()));
    }
}
