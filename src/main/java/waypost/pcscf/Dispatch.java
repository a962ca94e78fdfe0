package waypost.pcscf;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.ipsec.Security;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.Origin;
import waypost.proxy.Role;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Sorts each request by where it came from, which no header can change. */
record Dispatch(
        Node node,
        Security security,
        Registering registering,
        Originating originating,
        Terminating terminating,
        InDialog inDialog,
        RegWatcher watcher)
        implements Role {

    private static final Set<String> PROXY_OPTIONS = Set.of("path", "pref", "privacy", "sec-agree", "timer");
    private static final String ALLOWED =
            "INVITE, ACK, CANCEL, BYE, PRACK, UPDATE, OPTIONS, REGISTER, MESSAGE, INFO, REFER, SUBSCRIBE, NOTIFY, PUBLISH";

    @Override
    public void onRequest(Hop hop) {
        Flow arrival = hop.origin().flow();
        if (hop.origin().kind() == Origin.Kind.ACCESS && arrival != null) {
            fromPhone(hop, security.admit(hop, arrival));
        } else if (!answersItself(hop) && !watcher.takes(hop)) {
            if (hop.request().isInDialog()) {
                inDialog.fromNetwork(hop);
            } else {
                terminating.onRequest(hop);
            }
        }
    }

    private void fromPhone(Hop hop, Flow flow) {
        if (answersItself(hop)) {
            return;
        }
        hop.onResponse(Screen::toPhone);
        SipRequest screened = Security.stripped(Screen.fromPhone(hop.request()));
        if (screened.is(Methods.REGISTER)) {
            registering.onRegister(hop, screened, flow);
        } else if (screened.isInDialog() || screened.is(Methods.ACK)) {
            inDialog.fromPhone(hop, screened, flow);
        } else {
            originating.onRequest(hop, screened, flow);
        }
    }

    /** RFC 3261 11 and 16.3: an OPTIONS for the node itself, and a request that needs more of a proxy than it has. */
    private boolean answersItself(Hop hop) {
        SipRequest request = hop.request();
        if (request.has(HeaderNames.PROXY_REQUIRE) && !request.is(Methods.ACK)) {
            List<String> unknown = request.values(HeaderNames.PROXY_REQUIRE);
            unknown.removeIf(option -> PROXY_OPTIONS.contains(option.toLowerCase(Locale.ROOT)));
            if (!unknown.isEmpty()) {
                String options = String.join(", ", unknown);
                throw new Refusal(
                                420,
                                "unknown-extension",
                                "The P-CSCF lacks what Proxy-Require asks for: " + options + ".")
                        .with("Unsupported", options);
            }
        }
        if (!request.is(Methods.OPTIONS) || request.isInDialog() || !isNode(request.uri())) {
            return false;
        }
        hop.respond(request.response(200).with(HeaderNames.ALLOW, ALLOWED));
        return true;
    }

    private boolean isNode(Uri uri) {
        return uri.user().isEmpty()
                ? node.isLocal(uri) || uri.host().equalsIgnoreCase(node.domain())
                : RoleName.of(uri) == RoleName.PCSCF && node.isLocal(uri);
    }
}
