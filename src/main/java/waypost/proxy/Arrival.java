package waypost.proxy;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.proxy.Origin.Kind;
import waypost.sip.HeaderNames;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.trace.Lane;

/** A request that came in on the wire. Its source, not its headers, decides which roles it may reach. */
public final class Arrival {
    private final Node node;
    private final SipRequest request;
    private final Origin origin;
    private final RoleName role;
    private final Lane sender;
    private @Nullable Hop hop;
    private @Nullable String lastSuccessTag;

    public Arrival(Node node, SipRequest request, Flow flow) {
        this.node = node;
        this.request = request;
        this.origin = originOf(node, request, flow);
        this.role = entryFor(node, request, origin);
        this.sender = Lanes.of(origin, flow);
    }

    private static Origin originOf(Node node, SipRequest request, Flow flow) {
        Origin listed = node.peers().at(flow);
        RoleName named = listed.kind() == Kind.ACCESS ? node.namedRole(request) : null;
        if (named == null || (named == RoleName.PCSCF && !request.isInDialog())) {
            return listed;
        }
        if (Objects.requireNonNull(node.role(named)).vouchesFor(request)) {
            return new Origin(Kind.APPLICATION_SERVER, listed.network(), flow);
        }
        String stranger = request.isInDialog() && named != RoleName.PCSCF
                ? node.peers().strangerIn(request.callId(), flow)
                : null;
        return stranger == null ? listed : new Origin(Kind.UNTRUSTED, stranger, flow);
    }

    private static RoleName entryFor(Node node, SipRequest request, Origin origin) {
        if (origin.kind() == Kind.ACCESS && node.runs(RoleName.PCSCF)) {
            return RoleName.PCSCF;
        }
        RoleName named = node.localRoleFor(request);
        if (!origin.isForeign() || named == RoleName.PCSCF) {
            return named;
        }
        // TS 24.229 5.10.1: a network that hides itself has one door.
        return node.runs(RoleName.THIG) ? RoleName.THIG : named;
    }

    /** Traces a request that was refused before any role could read it. */
    public static void recordMalformed(Node node, SipRequest readable, Flow flow, SipResponse reply, String why) {
        String callId = readable.header(HeaderNames.CALL_ID);
        if (callId == null) {
            return;
        }
        Lane theirs = Lanes.of(node.peers().at(flow), flow);
        Lane ours = node.lane(node.runs(RoleName.PCSCF) ? RoleName.PCSCF : node.defaultRole());
        node.trace().message(callId, theirs, ours, readable);
        node.trace().failure(callId, ours, reply.status(), Cause.of("malformed-message", why + "."));
        node.trace().message(callId, ours, theirs, reply);
    }

    /** The first role that sees the request. */
    public RoleName role() {
        return role;
    }

    public Origin origin() {
        return origin;
    }

    /** Records a message of this transaction that no role handles, such as a 100 or an ACK. */
    public void record(SipMessage<?> message) {
        boolean inward = message instanceof SipRequest;
        Lane ours = node.lane(role);
        node.trace().message(request.callId(), inward ? sender : ours, inward ? ours : sender, message);
    }

    /** Hands the request to its first role. Requests that the roles send on leave by {@code outlet}. */
    public void start(Outlet outlet, Upstream wire) {
        Hop first = open(outlet, wire);
        if (origin.kind() == Kind.ACCESS && role != RoleName.PCSCF) {
            first.refuse(new Refusal(
                    request.isInDialog() ? 481 : 403,
                    Cause.of(
                                    "unknown-source",
                                    sender.address() + " is not a listed peer, and this node has no P-CSCF for phones.")
                            .fixAt(Cause.Place.SETTING, NodeSettings.NODES.key())));
        } else {
            node.run(first);
        }
    }

    /** Answers in the first role's name, without asking it. */
    public void refuse(Refusal refusal, Upstream wire) {
        open(node.wire(), wire).refuse(refusal);
    }

    public void cancel(List<String> reasons) {
        if (hop != null) {
            hop.cancel(reasons);
        }
    }

    /** The request has failed all the same, and its headline, its record and the metrics must say so. */
    private void recordWithheld(SipResponse response) {
        if (response.isFinal()) {
            node.trace()
                    .decision(
                            request.callId(),
                            node.lane(role),
                            "The sender has timed out too, so it is sent no 408 (RFC 4320).");
            record(response.withReason("(not sent)"));
        }
    }

    private Hop open(Outlet outlet, Upstream wire) {
        record(request);
        hop = node.open(role, TrustBoundary.entering(request, origin), origin, outlet, new Upstream() {
            @Override
            public void respond(SipResponse response) {
                if (response.isFinal()) {
                    // Nothing is left to cancel, and the transaction lingers.
                    hop = null;
                }
                SipResponse chosen = node.route().fold(TrustBoundary.leaving(response, origin));
                SipResponse leaving = wire.permitted(chosen);
                if (leaving == null) {
                    recordWithheld(chosen);
                    return;
                }
                if (lastSuccessTag == null || !lastSuccessTag.equals(leaving.toTag())) {
                    record(leaving);
                }
                lastSuccessTag = leaving.isSuccess() ? leaving.toTag() : lastSuccessTag;
                wire.respond(leaving);
            }

            @Override
            public void replyOver(Flow flow) {
                wire.replyOver(flow);
            }
        });
        return hop;
    }
}
