package waypost.icscf;

import java.time.Clock;
import java.util.function.UnaryOperator;
import waypost.auth.Credentials;
import waypost.auth.ServiceRoute;
import waypost.auth.VisitedNetwork;
import waypost.config.Settings;
import waypost.gruu.Gruus;
import waypost.hss.Hss;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.Origin;
import waypost.proxy.RoleName;
import waypost.routing.LocalNumbers;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** The procedures of TS 24.229 5.3, among which {@link IcscfServlet} chooses. They keep no state about a request. */
public final class Icscf {
    static final String ORIGINATING = "orig";

    private final Node node;
    private final Hss hss;
    private final Identities identities;
    private final Gruus gruus;
    private final Handover handover;

    public Icscf(Node node, Hss hss, Identities identities, Gruus gruus, Settings settings, Clock clock) {
        this.node = node;
        this.hss = hss;
        this.identities = identities;
        this.gruus = gruus;
        Uri own = settings.get(NodeSettings.ROLES).contains(RoleName.SCSCF) ? node.uri(RoleName.SCSCF) : null;
        this.handover = new Handover(
                node,
                new ServerPool(settings.get(IcscfSettings.SERVERS), own, clock),
                settings.get(NodeSettings.FAILOVER_TIMEOUT));
    }

    /** TS 24.229 5.3.1.2. */
    void register(Hop hop) {
        SipRequest request = hop.request();
        Origin origin = hop.origin();
        String visited = VisitedNetwork.of(request, origin.network());
        boolean isAllowed = switch (origin.kind()) {
            case NETWORK -> visited.equals(node.domain()) || node.peers().isPartner(visited);
            case PARTNER -> visited.equals(origin.network());
            default -> false;
        };
        if (!isAllowed) {
            String claim = visited.equals(origin.network()) || !origin.isForeign()
                    ? SipText.excerpt(visited) + " is not a roaming partner of " + node.domain()
                    : "A P-CSCF of " + origin.network() + " claims to be in " + SipText.excerpt(visited);
            throw new Refusal(
                    403,
                    Cause.of("roaming-not-allowed", claim + ", so nobody may register through it.")
                            .fixAt(Cause.Place.SETTING, NodeSettings.PARTNERS.key()));
        }
        SipRequest marked = request.has(HeaderNames.P_VISITED_NETWORK_ID)
                ? request
                : request.append(HeaderNames.P_VISITED_NETWORK_ID, visited);
        Credentials credentials = Credentials.in(request, node.domain());
        hop.await(
                hss.askedBy(RoleName.ICSCF, marked)
                        .authorize(
                                identities.of(request.to().uri()),
                                credentials == null ? null : credentials.claimedName()),
                location -> handover.send(hop, marked, location, UnaryOperator.identity()));
    }

    /** TS 24.229 5.3.2.1A: for an application server, or a P-CSCF whose S-CSCF has died. */
    void originate(Hop hop) {
        SipRequest request = hop.request();
        NameAddress served = request.address(HeaderNames.P_SERVED_USER);
        NameAddress caller = served != null ? served : request.address(HeaderNames.P_ASSERTED_IDENTITY);
        if (caller == null || hop.origin().isForeign()) {
            throw new Refusal(
                    403,
                    "no-asserted-identity",
                    "An originating request needs an identity asserted inside this network.");
        }
        // The S-CSCF sees only that the request comes from us; this header tells it that a server made it.
        SipRequest marked = served == null && hop.origin().kind() == Origin.Kind.APPLICATION_SERVER
                ? request.append(HeaderNames.P_SERVED_USER, caller.uri().bracketed())
                : request;
        PublicId id = identities.of(caller.uri());
        hop.await(
                hss.askedBy(RoleName.ICSCF, request).locate(id),
                location -> handover.send(
                        hop,
                        marked,
                        location.orElseThrow(() -> new Refusal(403, unknown("unknown-caller", id))),
                        server -> ServiceRoute.entry(server, ServiceRoute.registrationIn(hop.route()))));
    }

    /** TS 24.229 5.3.2.1. */
    void terminate(Hop hop) {
        PublicId id = identities.of(gruus.identityOf(hop.request().uri()));
        hop.await(
                hss.askedBy(RoleName.ICSCF, hop.request()).locate(id),
                location -> handover.send(
                        hop,
                        hop.request(),
                        location.orElseThrow(() -> new Refusal(
                                404,
                                LocalNumbers.explained(
                                        unknown("unknown-callee", id),
                                        hop.request().uri(),
                                        identities))),
                        UnaryOperator.identity()));
    }

    boolean namesThisNetwork(Uri uri) {
        return uri.user().isEmpty()
                ? identities.isHome(identities.of(uri))
                : RoleName.of(uri) != null && node.isLocal(uri);
    }

    private Cause unknown(String code, PublicId id) {
        return Cause.of(code, "No subscriber of " + node.domain() + " has the identity " + id + ".")
                .fixAt(Cause.Place.SUBSCRIBER, id.text());
    }
}
