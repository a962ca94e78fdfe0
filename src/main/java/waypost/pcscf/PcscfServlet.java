package waypost.pcscf;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.ipsec.Security;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.Origin;
import waypost.proxy.RoleName;
import waypost.servlet.RoleServlet;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * The P-CSCF (TS 24.229 5.2): the phones' only door. What it does with a request depends on the side that it came from,
 * which no header can change.
 */
public class PcscfServlet extends RoleServlet<Procedures> {
    private static final long serialVersionUID = 1L;
    private static final Set<String> PROXY_OPTIONS = Set.of("path", "pref", "privacy", "sec-agree", "timer");
    private static final String ALLOWED =
            "INVITE, ACK, CANCEL, BYE, PRACK, UPDATE, OPTIONS, REGISTER, MESSAGE, INFO, REFER, SUBSCRIBE, NOTIFY, PUBLISH";

    /** The flow of the phone that sent a request. A request from the network has none. */
    private static final String PHONE = "waypost.pcscf.phone";

    public PcscfServlet() {
        super(RoleName.PCSCF, Procedures.class);
    }

    /** Checks a phone's security association (TS 33.203 7), whatever it asks for. */
    @Override
    protected void doRequest(SipServletRequest request) throws ServletException, IOException {
        if (!Methods.CANCEL.equals(request.getMethod())) {
            Hop hop = hop(request);
            Flow arrival = hop.origin().flow();
            if (hop.origin().kind() == Origin.Kind.ACCESS && arrival != null) {
                request.setAttribute(PHONE, rules().security().admit(hop, arrival));
            }
            requireKnownOptions(hop.request());
        }
        super.doRequest(request);
    }

    /** Adds Path, sends it to the home network, and learns the registration from the 200 (5.2.2). */
    @Override
    protected void doRegister(SipServletRequest request) {
        Flow phone = phoneOf(request);
        if (phone == null) {
            doOtherRequest(request);
        } else {
            Hop hop = hop(request);
            rules().registering().onRegister(hop, screened(hop), phone);
        }
    }

    /** One for the node itself is answered here (RFC 3261 11). */
    @Override
    protected void doOptions(SipServletRequest request) throws IOException {
        if (request.isInitial() && namesThisNode(hop(request).request().uri())) {
            SipServletResponse ok = request.createResponse(SipServletResponse.SC_OK);
            ok.setHeader(HeaderNames.ALLOW, ALLOWED);
            ok.send();
        } else {
            doOtherRequest(request);
        }
    }

    /** The P-CSCF's own subscriptions to the reg event end here (5.2.4). */
    @Override
    protected void doNotify(SipServletRequest request) {
        if (phoneOf(request) != null || !rules().watcher().takes(hop(request))) {
            doOtherRequest(request);
        }
    }

    /** INVITE, MESSAGE, SUBSCRIBE and the rest, and all that follows them in a dialog. */
    @Override
    protected void doOtherRequest(SipServletRequest request) {
        Hop hop = hop(request);
        Flow phone = phoneOf(request);
        if (phone != null && request.isInitial()) {
            // Asserts the sender, and holds the request to the Service-Route (5.2.6.3).
            rules().originating().onRequest(hop, screened(hop), phone);
        } else if (phone != null) {
            rules().inDialog().fromPhone(hop, screened(hop), phone);
        } else if (hop.request().isInDialog()) {
            rules().inDialog().fromNetwork(hop);
        } else {
            // Sends it down the flow that the Path entry names (5.2.6.4).
            rules().terminating().onRequest(hop);
        }
    }

    private static @Nullable Flow phoneOf(SipServletRequest request) {
        return (Flow) request.getAttribute(PHONE);
    }

    /** Takes out what a phone may not say, and from the responses what it may not see. */
    private static SipRequest screened(Hop hop) {
        hop.onResponse(Screen::toPhone);
        return Security.stripped(Screen.fromPhone(hop.request()));
    }

    /** RFC 3261 16.3 step 5. */
    private static void requireKnownOptions(SipRequest request) {
        if (!request.has(HeaderNames.PROXY_REQUIRE) || request.is(Methods.ACK)) {
            return;
        }
        List<String> unknown = request.values(HeaderNames.PROXY_REQUIRE);
        unknown.removeIf(option -> PROXY_OPTIONS.contains(option.toLowerCase(Locale.ROOT)));
        if (!unknown.isEmpty()) {
            String options = String.join(", ", unknown);
            throw new Refusal(
                            420, "unknown-extension", "The P-CSCF lacks what Proxy-Require asks for: " + options + ".")
                    .with("Unsupported", options);
        }
    }

    private boolean namesThisNode(Uri uri) {
        Node node = rules().node();
        return uri.user().isEmpty()
                ? node.isLocal(uri) || uri.host().equalsIgnoreCase(node.domain())
                : RoleName.of(uri) == RoleName.PCSCF && node.isLocal(uri);
    }
}
