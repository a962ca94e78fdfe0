package example.screening;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import javax.servlet.ServletException;
import javax.servlet.sip.Address;
import javax.servlet.sip.Proxy;
import javax.servlet.sip.ServletParseException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;

/** Turns blocked callers away, and stays on the route of other calls to see them end. */
public class ScreeningServlet extends SipServlet {
    private final Tally tally = new Tally();
    private List<String> blocked;

    @Override
    public void init() {
        blocked = List.of(getInitParameter("blocked").split("\\s+"));
        getServletContext().setAttribute(Tally.class.getName(), tally);
    }

    @Override
    protected void doInvite(SipServletRequest invite) throws ServletException, IOException {
        if (!invite.isInitial()) {
            // The container proxies what follows in the dialog.
            return;
        }
        if (isFromBlockedCaller(invite)) {
            tally.refused.increment();
            invite.createResponse(603, "Screened").send();
            return;
        }
        tally.passed.increment();
        Proxy proxy = invite.getProxy();
        proxy.setRecordRoute(true);
        proxy.proxyTo(invite.getRequestURI());
    }

    @Override
    protected void doBye(SipServletRequest bye) {
        tally.ended.increment();
    }

    /** A caller writes From as they like. The network vouches for P-Asserted-Identity. */
    private boolean isFromBlockedCaller(SipServletRequest invite) throws ServletParseException {
        for (Iterator<Address> caller = invite.getAddressHeaders("P-Asserted-Identity"); caller.hasNext(); ) {
            if (blocked.contains(caller.next().getURI().toString())) {
                return true;
            }
        }
        return false;
    }
}
