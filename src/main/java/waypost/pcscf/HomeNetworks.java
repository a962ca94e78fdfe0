package waypost.pcscf;

import java.util.Locale;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.ResponseHandler;
import waypost.proxy.RoleName;
import waypost.routing.Exit;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** The networks whose users this P-CSCF serves, and the way to their I-CSCFs. */
final class HomeNetworks {
    private final Node node;
    private final Exit exit;

    HomeNetworks(Node node, Exit exit) {
        this.node = node;
        this.exit = exit;
    }

    /**
     * The home domain that a REGISTER is for.
     *
     * @throws Refusal 403 unless it is ours or a partner's: a P-CSCF relays for nobody else
     */
    String of(SipRequest register) {
        Uri registrar = register.uri();
        String domain = registrar.host().toLowerCase(Locale.ROOT);
        if (domain.equals(node.domain()) || node.isLocal(registrar)) {
            return node.domain();
        }
        if (!node.peers().isPartner(domain)) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "unknown-home-network",
                                    "The phone registers with " + registrar + ", which is neither this network, "
                                            + node.domain() + ", nor one of its partners.")
                            .fixAt(Cause.Place.SETTING, NodeSettings.PARTNERS.key()));
        }
        return domain.intern();
    }

    /** Sends a request that has no Route to a home network's entry point, whatever its Request-URI names. */
    void forward(Hop hop, SipRequest request, String home, ResponseHandler handler) {
        SipRequest routed = request;
        if (!home.equals(node.domain())) {
            routed = exit.toOtherNetwork(request);
        } else if (node.runs(RoleName.ICSCF)) {
            routed = request.push(HeaderNames.ROUTE, node.uri(RoleName.ICSCF));
        }
        Uri nextHop =
                routed.has(HeaderNames.ROUTE) ? routed.nextHop() : Uri.sip("", new HostPort(home, HostPort.NO_PORT));
        hop.forward(routed, nextHop, handler);
    }
}
