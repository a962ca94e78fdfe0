package waypost.presence;

import java.io.IOException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import waypost.net.Refusal;
import waypost.presence.lists.ListServer;
import waypost.presence.pidf.Pidf;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.HeaderNames;

/**
 * The presence server. It ends PUBLISH and SUBSCRIBE, as an application server does (TS 24.141 5.3.3). The rules answer
 * once the database has the change, by {@link #sendResponse}, and each NOTIFY leaves by {@link #sendRequest}.
 */
public class PresenceServlet extends RoleServlet<PresenceServer> {
    private static final long serialVersionUID = 1L;
    private static final String ALLOWED = "PUBLISH, SUBSCRIBE, NOTIFY, OPTIONS";

    public PresenceServlet() {
        super(RoleName.PRESENCE, PresenceServer.class);
    }

    /** Stores a device's state, and notifies its user's watchers (RFC 3903). */
    @Override
    protected void doPublish(SipServletRequest request) {
        rules().onPublish(hop(request));
    }

    /** Presence (RFC 3856), watcher info (RFC 3857) and resource lists (RFC 4662). */
    @Override
    protected void doSubscribe(SipServletRequest request) {
        rules().onSubscribe(hop(request));
    }

    /** The state of a list's member, from that member's own server. */
    @Override
    protected void doNotify(SipServletRequest request) {
        rules().onNotify(hop(request));
    }

    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        SipServletResponse ok = request.createResponse(SipServletResponse.SC_OK);
        ok.setHeader(HeaderNames.ALLOW, ALLOWED);
        ok.setHeader("Allow-Events", "presence, presence.winfo");
        ok.setHeader(HeaderNames.ACCEPT, Pidf.MEDIA_TYPE);
        ok.setHeader(HeaderNames.SUPPORTED, String.join(", ", ListServer.OPTIONS));
        ok.send();
    }

    @Override
    protected void doAck(SipServletRequest request) {
        hop(request).note("The presence server has no use for an ACK.");
    }

    @Override
    protected void doOtherRequest(SipServletRequest request) {
        throw new Refusal(
                        405,
                        "not-for-presence",
                        "The presence server takes no " + request.getMethod()
                                + ": check the filter criteria that sent it here.")
                .with(HeaderNames.ALLOW, ALLOWED);
    }
}
