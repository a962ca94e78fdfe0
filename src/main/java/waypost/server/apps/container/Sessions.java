package waypost.server.apps.container;

import gov.nist.javax.sip.message.SIPRequest;
import java.io.IOException;
import javax.servlet.http.HttpSession;
import javax.servlet.sip.SipSession;
import javax.sip.ServerTransaction;
import javax.sip.Transaction;
import javax.sip.message.Message;
import org.apache.catalina.Manager;
import org.apache.catalina.Session;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.JainSipUtils;
import org.mobicents.servlet.sip.core.ApplicationRoutingHeaderComposer;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipApplicationSessionKey;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.core.session.MobicentsSipSessionKey;
import org.mobicents.servlet.sip.core.session.SessionManagerUtil;
import org.mobicents.servlet.sip.core.session.SipApplicationSessionKey;
import org.mobicents.servlet.sip.core.session.SipSessionImpl;
import org.mobicents.servlet.sip.core.session.SipSessionKey;
import org.mobicents.servlet.sip.core.session.SipStandardManagerDelegate;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.TransactionApplicationData;

/** The application's {@code SipManager}, through an adapter, and the search for a message's session. */
final class Sessions extends SipStandardManagerDelegate {
    private final Manager http;

    Sessions(Manager http) {
        this.http = http;
    }

    public @Nullable MobicentsSipApplicationSession getSipApplicationSession(
            MobicentsSipApplicationSessionKey key, boolean create) {
        return super.getSipApplicationSession((SipApplicationSessionKey) key, create);
    }

    public @Nullable MobicentsSipSession getSipSession(
            MobicentsSipSessionKey key,
            boolean create,
            MobicentsSipFactory factory,
            MobicentsSipApplicationSession application) {
        return super.getSipSession((SipSessionKey) key, create, (SipFactoryImpl) factory, application);
    }

    public @Nullable HttpSession findSession(String id) throws IOException {
        Session session = http.findSession(id);
        return session == null ? null : session.getSession();
    }

    /**
     * A B2BUA's outgoing leg follows whichever of the callee's phones spoke last, until one answers. Restcomm would derive
     * a session for the second phone, which B2buaHelper then cannot link.
     */
    @Override
    protected MobicentsSipSession setToTag(SipSessionKey key, MobicentsSipSession session) {
        if (key.getToTag() != null
                && session.getB2buaHelper() != null
                && session.isValidInternal()
                && session.getState() == SipSession.State.EARLY
                && session.getSessionCreatingDialog() != null
                && !session.getSessionCreatingDialog().isServer()) {
            session.getKey().setToTag(key.getToTag(), false);
        }
        return super.setToTag(key, session);
    }

    /** A user agent's own tag holds the id of its application session. */
    @Nullable
    MobicentsSipSession ofUserAgent(SIPRequest request) {
        try {
            String[] parts = ApplicationRoutingHeaderComposer.getAppNameAndSessionId(
                    getSipFactoryImpl().getSipApplicationDispatcher(), request.getToTag());
            return find(parts[2], request);
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    @Nullable
    MobicentsSipSession ofProxy(@Nullable String applicationSession, Message message) {
        MobicentsSipSession session = find(applicationSession, message);
        return session == null || session.getProxy() == null ? null : session;
    }

    private @Nullable MobicentsSipSession find(@Nullable String applicationSession, Message message) {
        if (applicationSession == null) {
            return null;
        }
        String name = getContainer().getApplicationName();
        for (boolean isFromCallee : new boolean[] {false, true}) {
            SipSessionKey key = SessionManagerUtil.getSipSessionKey(applicationSession, name, message, isFromCallee);
            MobicentsSipSession session = getSipSession(key, false, getSipFactoryImpl(), null);
            if (session != null && session.isValidInternal()) {
                return session;
            }
        }
        return null;
    }

    /** Restcomm keeps the session of a proxied MESSAGE, and the like, until it expires. */
    static void releaseIfStandalone(Transaction ended) {
        if (ended instanceof ServerTransaction
                && ended.getApplicationData() instanceof TransactionApplicationData data
                && data.getSipServletMessage() instanceof SipServletRequestImpl request
                && request.isInitial()
                && !JainSipUtils.DIALOG_CREATING_METHODS.contains(request.getMethod())) {
            if (request.getSipSession() instanceof SipSessionImpl session && session.getProxy() != null) {
                session.setReadyToInvalidate(true);
            }
        }
    }
}
