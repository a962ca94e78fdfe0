package waypost.media.rx;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import waypost.admin.http.Reply;
import waypost.config.Settings;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterFault;
import waypost.diameter.Result;
import waypost.diameter.peer.DiameterClient;
import waypost.diameter.peer.DiameterNode;
import waypost.diameter.peer.IncomingRequest;
import waypost.diameter.peer.Target;
import waypost.diameter.peer.Tracing;
import waypost.media.bearer.AfSession;
import waypost.media.bearer.PolicyServer;
import waypost.media.bearer.ServiceInformation;
import waypost.net.Addresses;
import waypost.proxy.Node;
import waypost.proxy.Outlet.Listener;
import waypost.proxy.RoleName;
import waypost.trace.Lane;
import waypost.trace.Trace;
import waypost.trace.report.Outcome;

/** A PCRF, reached over Rx. A session stays with the PCRF that granted it. */
public final class Pcrf implements PolicyServer {
    private static final String TITLE = "PCRF";
    private static final int LOGOUT = 1;

    private final DiameterNode stack;
    private final DiameterClient client;
    private final Trace trace;
    private final Lane lane;

    public Pcrf(DiameterNode stack, Node node, Settings settings) {
        this.stack = stack;
        client = stack.client(Rx.APPLICATION, TITLE, settings.get(RxSettings.PCRF), RxSettings.PCRF.key());
        trace = node.trace();
        lane = node.lane(RoleName.PCSCF);
    }

    @Override
    public String title() {
        return TITLE;
    }

    @Override
    public void listen(Listener listener) {
        handle(Rx.ABORT_SESSION, listener, (request, session) -> {
            String cause = Rx.ABORT_CAUSE.meanings().get(request.avps().number(Rx.ABORT_CAUSE, -1));
            listener.onBearerLost(
                    session.id(),
                    "The PCRF reports that " + Addresses.bare(session.address()) + " has lost its bearer"
                            + (cause == null ? "" : " (" + cause + ")"));
        });
        handle(Rx.RE_AUTH, listener, (request, session) -> onEvent(request.avps(), session, listener));
    }

    private void handle(Command command, Listener listener, BiConsumer<IncomingRequest, AfSession> action) {
        stack.handle(Rx.APPLICATION, command, request -> {
            if (!client.isSenderOf(request)) {
                throw new DiameterFault(
                        Result.AUTHORIZATION_REJECTED,
                        request.sender().name() + " is not in " + RxSettings.PCRF.key() + ".");
            }
            AfSession session = listener.find(request.sessionId())
                    .orElseThrow(() -> new DiameterFault(Result.UNKNOWN_SESSION_ID, "That session has ended."));
            request.trace(tracing(session), TITLE);
            action.accept(request, session);
            return CompletableFuture.completedFuture(List.of(Result.SUCCESS.avp()));
        });
    }

    /** TS 29.214 4.4.6.2. A call outlives the bearer of its video, and one that is only out of reach for a while. */
    private void onEvent(Avps report, AfSession session, Listener listener) {
        List<Integer> actions =
                report.all(Rx.SPECIFIC_ACTION).stream().map(Avp::number).toList();
        List<Integer> components = report.all(Rx.FLOWS).stream()
                .map(flows -> flows.members().require(Rx.MEDIA_COMPONENT_NUMBER).number())
                .toList();
        String bearer = "the bearer of " + Addresses.bare(session.address());
        boolean isVital = listener.isVital(session.id(), components);
        if (isVital && actions.contains(Rx.RELEASE_OF_BEARER)) {
            listener.onBearerLost(session.id(), "The PCRF reports that " + bearer + " was released");
        } else if (isVital && actions.contains(Rx.FAILED_RESOURCES_ALLOCATION)) {
            listener.onBearerRefused(session.id(), "The PCRF reports that " + bearer + " could not be set up");
        } else {
            trace.decision(session.callId(), lane, "The PCRF's report on " + bearer + " does not end the call.");
        }
    }

    @Override
    public String newSessionId() {
        return client.newSessionId();
    }

    @Override
    public CompletableFuture<Reply> authorize(AfSession session, ServiceInformation media) {
        return clientOf(session)
                .send(Rx.AA, session.id(), AaRequest.of(session, media), tracing(session))
                .handle((answer, failure) -> failure == null
                        ? replyOf(answer)
                        : new Reply(Outcome.UNANSWERED, "There is no bearer. " + failure.getMessage()));
    }

    private static Reply replyOf(DiameterClient.Answer answer) {
        Result result = answer.result();
        if (result.isSuccess()) {
            Target from = answer.from();
            return new Reply(
                    Outcome.GRANTED,
                    String.join(
                            "\n", from.peer(), Objects.toString(from.host(), ""), Objects.toString(from.realm(), "")));
        }
        String hint = result.equals(Rx.REQUESTED_SERVICE_NOT_AUTHORIZED)
                ? ": give the subscriber's IMS APN a PCC rule of QCI 1 for audio, and of QCI 2 for video."
                : ".";
        // Open5GS gives even the base protocol's codes as experimental ones.
        Outcome outcome = result.equals(Rx.IP_CAN_SESSION_NOT_AVAILABLE)
                ? Outcome.NO_DATA_SESSION
                : result.code() == Result.UNKNOWN_SESSION_ID.code() ? Outcome.FORGOTTEN : Outcome.REFUSED;
        return new Reply(outcome, "The PCRF refused the bearer with " + answer.outcome() + hint);
    }

    @Override
    public CompletableFuture<Boolean> terminate(AfSession session) {
        return clientOf(session)
                .send(
                        Rx.SESSION_TERMINATION,
                        session.id(),
                        List.of(Base.TERMINATION_CAUSE.of(LOGOUT)),
                        tracing(session))
                .handle((answer, failure) -> failure == null);
    }

    private DiameterClient clientOf(AfSession session) {
        if (session.location().isEmpty()) {
            return client;
        }
        String[] names = session.location().split("\n", 3);
        return client.to(
                new Target(names[0], names[1].isEmpty() ? null : names[1], names[2].isEmpty() ? null : names[2]));
    }

    private Tracing tracing(AfSession session) {
        return new Tracing(session.callId(), lane, session.user());
    }
}
