package waypost.server.apps.container;

import java.util.Objects;
import javax.sip.SipStack;
import org.jspecify.annotations.Nullable;
import org.mobicents.ha.javax.sip.ReplicationStrategy;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.message.OutboundProxy;

/** The container's {@code SipService}, through an adapter. Restcomm asks for it before its parts exist. */
final class Service {
    /** Gives session ids 18 characters, where the default of 8 would collide under load. */
    private static final int TAG_LENGTH = 75;

    private @Nullable SipApplicationDispatcher dispatcher;
    private @Nullable NodeConnector connector;

    void complete(SipApplicationDispatcher madeDispatcher, NodeConnector madeConnector) {
        dispatcher = madeDispatcher;
        connector = madeConnector;
    }

    public @Nullable SipApplicationDispatcher getSipApplicationDispatcher() {
        return dispatcher;
    }

    public SipStack getSipStack() {
        return Objects.requireNonNull(connector).stack();
    }

    /** Whatever transport a URI names, the way to it leads through the node. */
    public SipConnector findSipConnector(String transport) {
        return Objects.requireNonNull(connector).getSipConnector();
    }

    public String getMobicentsSipServletMessageFactoryClassName() {
        return Messages.class.getName();
    }

    public int getTagHashMaxLength() {
        return TAG_LENGTH;
    }

    public int getCallIdMaxLength() {
        return -1;
    }

    public int getDispatcherThreadPoolSize() {
        return 1;
    }

    /** In minutes. A cancelled timer holds its session until it is purged. */
    public int getCanceledTimerTasksPurgePeriod() {
        return 1;
    }

    public @Nullable String getDnsResolverClass() {
        return null;
    }

    public @Nullable OutboundProxy getOutboundProxy() {
        return null;
    }

    public @Nullable ReplicationStrategy getReplicationStrategy() {
        return null;
    }

    public boolean isHttpFollowsSip() {
        return false;
    }

    public boolean isDialogPendingRequestChecking() {
        return false;
    }

    public boolean isMd5ContactUserPart() {
        return false;
    }
}
