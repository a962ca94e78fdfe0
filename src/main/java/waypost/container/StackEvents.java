package waypost.container;

import gov.nist.javax.sip.stack.SIPClientTransaction;
import gov.nist.javax.sip.stack.SIPServerTransaction;
import java.util.function.Supplier;
import javax.sip.ClientTransaction;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.sip.Methods;

/**
 * Stands between the transaction layer and Restcomm's dispatcher, which gets initial requests and the responses of its
 * proxy branches. It never gets a request with a To tag: it would relay one of no known dialog to any host.
 */
final class StackEvents implements SipListener {
    private static final Logger LOG = LoggerFactory.getLogger(StackEvents.class);

    private final Supplier<ServerSide> servers;
    private final Supplier<ClientSide> clients;
    private final SipListener dispatcher;

    StackEvents(Supplier<ServerSide> servers, Supplier<ClientSide> clients, SipListener dispatcher) {
        this.servers = servers;
        this.clients = clients;
        this.dispatcher = dispatcher;
    }

    /** The exchange of a client transaction, unless that transaction is its CANCEL. */
    static @Nullable ClientExchange exchangeOf(@Nullable ClientTransaction transaction) {
        return transaction instanceof SIPClientTransaction client
                        && !Methods.CANCEL.equals(client.getMethod())
                        && client.getMessageChannel() instanceof FlowChannel channel
                ? channel.exchange()
                : null;
    }

    @Override
    public void processRequest(RequestEvent event) {
        try {
            servers.get().onNewRequest(event);
        } catch (SipException e) {
            LOG.error("A request got no transaction", e);
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {
        ClientExchange exchange = exchangeOf(event.getClientTransaction());
        if (exchange == null) {
            return;
        }
        if (exchange.carrier() instanceof SharedProxy.Branch) {
            dispatcher.processResponse(event);
        }
        // The dispatcher keeps a 100 from the servlet, and responses that come after its own final one.
        exchange.deliver();
    }

    @Override
    public void processTimeout(TimeoutEvent event) {
        ClientExchange exchange = exchangeOf(event.getClientTransaction());
        if (exchange != null) {
            exchange.fail(clients.get().silence(exchange.destination()));
        }
    }

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {
        if (event.getServerTransaction() instanceof SIPServerTransaction transaction) {
            servers.get().onTerminated(transaction);
        }
    }

    @Override
    public void processIOException(IOExceptionEvent event) {
        LOG.error("The transaction layer reported an I/O error, which its channels never raise");
    }

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {
        // The stack keeps no dialogs.
    }
}
