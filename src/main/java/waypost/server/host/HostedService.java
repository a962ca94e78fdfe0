package waypost.server.host;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.SipApplicationDispatcher;
import org.mobicents.servlet.sip.core.message.OutboundProxy;
import org.mobicents.servlet.sip.message.Servlet3SipServletMessageFactory;

/** The host's {@code SipService}, through an {@link Adapter}. The application brings its own connectors. */
final class HostedService {
    /** Gives session ids 18 characters, where the default of 8 would collide under load. */
    private static final int TAG_LENGTH = 75;

    private final Supplier<SipApplicationDispatcher> dispatcher;

    /** The dispatcher asks for this service while it is being made. */
    HostedService(Supplier<SipApplicationDispatcher> dispatcher) {
        this.dispatcher = dispatcher;
    }

    public SipApplicationDispatcher getSipApplicationDispatcher() {
        return dispatcher.get();
    }

    public String getMobicentsSipServletMessageFactoryClassName() {
        return Servlet3SipServletMessageFactory.class.getName();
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

    public int getCanceledTimerTasksPurgePeriod() {
        return 0;
    }

    public @Nullable String getDnsResolverClass() {
        return null;
    }

    public @Nullable SipConnector findSipConnector(String transport) {
        return null;
    }

    public @Nullable OutboundProxy getOutboundProxy() {
        return null;
    }

    public boolean isHttpFollowsSip() {
        return false;
    }
}
