package waypost.container;

import gov.nist.javax.sip.SipStackImpl;
import java.util.Objects;
import java.util.Properties;
import javax.sip.PeerUnavailableException;
import org.jspecify.annotations.Nullable;
import waypost.net.Scheduler;

/**
 * JAIN-SIP's transaction state machines (RFC 3261 17), with Waypost's timers plugged in. This stack has no socket, no
 * dialog and no thread of its own, and is not the one behind a stock container's connectors.
 */
final class TransactionLayer {
    private static final String OPTION = "gov.nist.javax.sip.";

    private final SipStackImpl stack;
    private final String host;

    TransactionLayer(Scheduler scheduler, String host) {
        this.host = host;
        try {
            stack = new SipStackImpl(options());
        } catch (PeerUnavailableException e) {
            throw new IllegalStateException("JAIN-SIP did not start", e);
        }
        stack.getTimer().stop();
        stack.setTimer(new StackTimer(scheduler));
    }

    private static Properties options() {
        Properties options = new Properties();
        options.setProperty("javax.sip.STACK_NAME", "waypost");
        options.setProperty("javax.sip.AUTOMATIC_DIALOG_SUPPORT", "off");
        options.setProperty(OPTION + "REENTRANT_LISTENER", "true");
        options.setProperty(OPTION + "RELEASE_REFERENCES_STRATEGY", "Aggressive");
        options.setProperty(OPTION + "LINGER_TIMER", "0");
        options.setProperty(OPTION + "TRACE_LEVEL", "0");
        // The stack loads its logger by name, and under a stock container it cannot see the WAR's classes.
        if (Objects.equals(StackLog.class.getClassLoader(), SipStackImpl.class.getClassLoader())) {
            options.setProperty(OPTION + "STACK_LOGGER", StackLog.class.getName());
        }
        return options;
    }

    SipStackImpl stack() {
        return stack;
    }

    /** The host that this node names in Via. */
    String host() {
        return host;
    }

    @Nullable
    FlowServerTransaction serverTransaction(String id) {
        return (FlowServerTransaction) stack.findTransaction(id, true);
    }

    int transactionCount() {
        return stack.getServerTransactionTableSize() + stack.getClientTransactionTableSize();
    }
}
