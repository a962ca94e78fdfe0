package waypost.container;

import java.time.Duration;
import java.util.List;
import javax.servlet.sip.Proxy;
import javax.servlet.sip.ProxyBranch;
import javax.servlet.sip.SipFactory;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import javax.servlet.sip.TooManyHopsException;
import javax.sip.SipException;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.core.SipManager;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.proxy.MobicentsProxyBranch;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import waypost.proxy.Destination;
import waypost.proxy.Outlet;
import waypost.proxy.Wire;
import waypost.sip.SipRequest;

/**
 * The one container {@link Proxy} that the roles of a node share for an initial request. Each request that leaves the
 * node is one of its branches. Its session ends with those transactions: the roles keep the dialog, under a sealed
 * Record-Route, because the container's proxy remembers only one request of a dialog at a time and forgets all on
 * restart.
 */
final class SharedProxy implements Outlet {
    private final ServerExchange upstream;
    private final ClientSide side;
    private final SipFactory factory;
    private final int timerCSeconds;
    private final Wire afterwards;
    private @Nullable SipServletRequest request;
    private int branchCount;
    private int unfinished = 1;

    /** @param ringTimeout the roles' own timer C, which must fire before the container's */
    SharedProxy(
            SipServletRequest request,
            ServerExchange upstream,
            ClientSide side,
            SipFactory factory,
            Duration ringTimeout,
            Wire afterwards) {
        this.request = request;
        this.upstream = upstream;
        this.side = side;
        this.factory = factory;
        this.timerCSeconds = (int) ringTimeout.toSeconds() + 60;
        this.afterwards = afterwards;
    }

    @Override
    public Transaction send(SipRequest outgoing, Destination destination, Listener listener) {
        if (request == null) {
            return afterwards.send(outgoing, destination, listener);
        }
        unfinished++;
        return side.send(outgoing, destination, listener, new Branch(request));
    }

    /** The server transaction, or a branch, is finished. */
    void finishedOne() {
        if (--unfinished == 0) {
            // The container may be in the middle of this session's response.
            side.later(this::release);
        }
    }

    /** Invalidating would also end transactions that must still absorb retransmissions, so the session is dropped. */
    private void release() {
        if (request instanceof MobicentsSipServletRequest initial && unfinished == 0) {
            MobicentsSipSession session = initial.getSipSession();
            MobicentsSipApplicationSession application = session.getSipApplicationSession();
            SipManager manager = application.getSipContext().getSipManager();
            session.getOngoingTransactions().forEach(transaction -> transaction.setApplicationData(null));
            manager.removeSipSession(session.getKey());
            manager.removeSipApplicationSession(application.getKey());
            request = null;
        }
    }

    /** A branch of the proxy. */
    final class Branch implements ClientExchange.Carrier {
        private final SipServletRequest original;
        private @Nullable ProxyBranch branch;

        Branch(SipServletRequest original) {
            this.original = original;
        }

        @Override
        public void send(ClientExchange exchange) throws SipException {
            Proxy proxy = proxy();
            SipURI target = factory.createSipURI("fork" + ++branchCount, Skeletons.HOST);
            target.setTransportParam(
                    Skeletons.stackTransport(exchange.destination().flow().transport()));
            branch = proxy.createProxyBranches(List.of(target)).get(0);
            Skeletons.Request skeleton =
                    (Skeletons.Request) ((MobicentsSipServletRequest) branch.getRequest()).getMessage();
            skeleton.outbound = exchange;
            proxy.startProxy();
        }

        private Proxy proxy() throws SipException {
            try {
                Proxy proxy = original.getProxy();
                if (branchCount == 0) {
                    proxy.setRecurse(false);
                    proxy.setProxyTimeout(timerCSeconds);
                }
                return proxy;
            } catch (TooManyHopsException e) {
                throw new SipException("A skeleton ran out of hops", e);
            }
        }

        @Override
        public void cancel(ClientExchange exchange) {
            if (branch != null) {
                branch.cancel();
            }
        }

        @Override
        public Echoes.@Nullable Echo echo() {
            return upstream.echo();
        }

        @Override
        public void finished() {
            if (branch instanceof MobicentsProxyBranch started) {
                started.cancelTimer();
            }
            finishedOne();
        }
    }
}
