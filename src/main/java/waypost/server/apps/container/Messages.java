package waypost.server.apps.container;

import javax.servlet.sip.Proxy;
import javax.servlet.sip.TooManyHopsException;
import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.message.Request;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.Servlet3SipServletMessageFactory;
import org.mobicents.servlet.sip.message.Servlet3SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipFactoryImpl;

/** Makes requests whose Proxy has the application's {@code proxy-timeout}, which Restcomm reads and never applies. */
public final class Messages extends Servlet3SipServletMessageFactory {

    @Override
    public MobicentsSipServletRequest createSipServletRequest(
            Request request, MobicentsSipSession session, Transaction transaction, Dialog dialog, boolean makesDialog) {
        SipFactoryImpl factory = (SipFactoryImpl) getMobicentsSipFactory();
        return new Servlet3SipServletRequestImpl(request, factory, session, transaction, dialog, makesDialog) {
            @Override
            public Proxy getProxy(boolean create) throws TooManyHopsException {
                Proxy before = getSipSession().getProxy();
                Proxy proxy = super.getProxy(create);
                int seconds = getSipSession()
                        .getSipApplicationSession()
                        .getSipContext()
                        .getProxyTimeout();
                if (proxy != null && !proxy.equals(before) && seconds > 0) {
                    proxy.setProxyTimeout(seconds);
                }
                return proxy;
            }
        };
    }
}
