package waypost.media.n5;

import com.fasterxml.jackson.databind.JsonNode;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.admin.http.Reply;
import waypost.config.Settings;
import waypost.diameter.peer.PeerStatus;
import waypost.media.bearer.AfSession;
import waypost.media.bearer.PolicyServer;
import waypost.media.bearer.ServiceInformation;
import waypost.net.Addresses;
import waypost.net.Http2;
import waypost.proxy.Node;
import waypost.proxy.Outlet.Listener;
import waypost.proxy.RoleName;
import waypost.sip.SipText;
import waypost.sip.Tokens;
import waypost.trace.Lane;
import waypost.trace.Trace;
import waypost.trace.report.Outcome;

/** A 5G PCF, reached over N5 directly or through an SCP. Only the host that the settings name is ever dialled. */
public final class Pcf implements PolicyServer {
    private static final String TITLE = "PCF";
    private static final String SESSIONS = "/npcf-policyauthorization/v1/app-sessions";
    private static final Pattern CALLBACK = Pattern.compile("/n5/(\\p{XDigit}+)/terminate");
    private static final int ID_BYTES = 16;
    private static final int HTTP_PORT = 80;
    private static final int LONGEST_DETAIL = 300;

    private final URI root;
    private final Http2 http;
    private final Http2.Client client;
    private final int callbackPort;
    private final String callbackRoot;
    private final Trace trace;
    private final Lane ours;
    private final Lane theirs;
    private int exchanges;

    /** {@code media.pcf} must be set. */
    public Pcf(Http2 http, Node node, Settings settings, MeterRegistry meters) {
        this.http = http;
        root = settings.get(N5Settings.PCF).orElseThrow();
        int port = root.getPort() < 0 ? HTTP_PORT : root.getPort();
        client = http.connect(root.getHost(), port, settings.get(N5Settings.TIMEOUT));
        callbackPort = settings.get(N5Settings.CALLBACK_PORT);
        callbackRoot = "http://" + node.address().host() + ":" + callbackPort + "/n5/";
        trace = node.trace();
        ours = node.lane(RoleName.PCSCF);
        theirs = new Lane(Lane.Kind.PEER, TITLE, root.getHost() + ":" + port);
        Gauge.builder("waypost.pcf.up", client, each -> each.problem().isEmpty() ? 1 : 0)
                .description("1 while the PCF, or its SCP, is connected")
                .register(meters);
    }

    /** As the console shows a peer. Any thread may ask. */
    public PeerStatus status() {
        String problem = client.problem();
        return new PeerStatus(
                TITLE,
                theirs.address(),
                problem.isEmpty() ? PeerStatus.State.OPEN : PeerStatus.State.CLOSED,
                "N5",
                problem.isEmpty() ? "" : "The PCF " + problem + ".",
                client.since());
    }

    @Override
    public String title() {
        return TITLE;
    }

    /** Only the PCF is told a session's id, so to know it is the right to end that call. */
    @Override
    public String newSessionId() {
        return Tokens.hex(ID_BYTES);
    }

    @Override
    public void listen(Listener listener) {
        http.listen(callbackPort, N5Settings.CALLBACK_PORT.key(), request -> onCallback(request, listener));
    }

    /** TS 29.514 4.2.5.3. */
    private Http2.Message onCallback(Http2.Message request, Listener listener) {
        Matcher path = CALLBACK.matcher(request.header(":path"));
        AfSession session = path.matches() && "POST".equals(request.header(":method"))
                ? listener.find(path.group(1)).orElse(null)
                : null;
        Http2.Message response = new Http2.Message(Map.of(":status", session == null ? "404" : "204"), "");
        if (session != null) {
            int exchange = exchanges++;
            trace.peerMessage(
                    session.callId(),
                    theirs,
                    ours,
                    new TracedHttp(request, "Terminate", exchange, TITLE, session.user()));
            trace.peerMessage(
                    session.callId(),
                    ours,
                    theirs,
                    new TracedHttp(response, "Terminate", exchange, TITLE, session.user()));
            String cause =
                    SipText.excerpt(TracedHttp.jsonOf(request).path("termCause").asText());
            listener.onBearerLost(
                    session.id(),
                    "The PCF reports that " + Addresses.bare(session.address()) + " has lost its QoS flow"
                            + (cause.isEmpty() ? "" : " (" + cause + ")"));
        }
        return response;
    }

    @Override
    public CompletableFuture<Reply> authorize(AfSession session, ServiceInformation media) {
        CompletableFuture<Http2.Message> sent = session.location().isEmpty()
                ? send(
                        session,
                        "Create",
                        "POST",
                        root.resolve(root.getRawPath() + SESSIONS),
                        AppSessionContext.created(session, media, callbackRoot + session.id()))
                : send(session, "Update", "PATCH", URI.create(session.location()), AppSessionContext.updated(media));
        return sent.handle((response, failure) -> failure == null
                ? replyOf(response, session)
                : new Reply(
                        Outcome.UNANSWERED,
                        "There is no bearer. The PCF at " + theirs.address() + " " + failure.getMessage() + ": check "
                                + N5Settings.PCF.key() + "."));
    }

    private Reply replyOf(Http2.Message response, AfSession session) {
        int status = TracedHttp.statusOf(response);
        boolean isNew = session.location().isEmpty();
        if (status / 100 == 2) {
            String location = isNew ? locationIn(response) : session.location();
            return location.isEmpty()
                    ? new Reply(
                            Outcome.REFUSED,
                            "The PCF answered " + status
                                    + " with no usable Location, so there is no session for the bearer.")
                    : new Reply(Outcome.GRANTED, location);
        }
        JsonNode problem = TracedHttp.jsonOf(response);
        String cause = problem.path("cause").asText();
        String detail = Stream.of("cause", "title", "detail")
                .map(name -> problem.path(name).asText())
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(": "));
        String sentence = "The PCF refused the bearer with " + status
                + (detail.isEmpty() ? "" : " (" + detail.substring(0, Math.min(detail.length(), LONGEST_DETAIL)) + ")")
                + (status == 403
                        ? ": check that the subscriber's IMS DNN has a PCC rule of 5QI 1 for audio, and of 5QI 2 for video."
                        : ".");
        // TS 29.514 4.2.2.2 says 500 with a cause, and Open5GS says 404.
        boolean hasNoSession =
                "PDU_SESSION_NOT_AVAILABLE".equals(cause) || (status == 404 && isNew && problem.isObject());
        return new Reply(
                hasNoSession ? Outcome.NO_DATA_SESSION : status == 404 ? Outcome.FORGOTTEN : Outcome.REFUSED, sentence);
    }

    private String locationIn(Http2.Message response) {
        try {
            URI location = root.resolve(new URI(response.header("location")));
            return location.getRawAuthority() != null && location.getRawPath().contains("/app-sessions/")
                    ? location.toString()
                    : "";
        } catch (URISyntaxException e) {
            return "";
        }
    }

    @Override
    public CompletableFuture<Boolean> terminate(AfSession session) {
        return session.location().isEmpty()
                ? CompletableFuture.completedFuture(true)
                : send(session, "Delete", "POST", URI.create(session.location() + "/delete"), "")
                        .handle((response, failure) -> failure == null && TracedHttp.statusOf(response) < 502);
    }

    /** A PCF ignores the headers by which an SCP finds it (TS 29.500 6.10). */
    private CompletableFuture<Http2.Message> send(
            AfSession session, String operation, String method, URI target, String json) {
        Map<String, String> headers = new LinkedHashMap<>();
        headers.put(":method", method);
        headers.put(":scheme", "http");
        headers.put(":authority", root.getRawAuthority());
        headers.put(":path", target.getRawPath());
        headers.put("user-agent", "AF");
        headers.put("3gpp-sbi-discovery-target-nf-type", TITLE);
        headers.put("3gpp-sbi-discovery-service-names", "npcf-policyauthorization");
        if (!root.getRawAuthority().equals(target.getRawAuthority())) {
            headers.put("3gpp-sbi-target-apiroot", target.getScheme() + "://" + target.getRawAuthority());
        }
        if (!json.isEmpty()) {
            headers.put("content-type", "PATCH".equals(method) ? "application/merge-patch+json" : "application/json");
        }
        Http2.Message request = new Http2.Message(headers, json);
        int exchange = exchanges++;
        trace.peerMessage(
                session.callId(),
                ours,
                theirs,
                new TracedHttp(request, operation, exchange, ours.name(), session.user()));
        CompletableFuture<Http2.Message> sent = client.send(request);
        var unused = sent.thenAccept(response -> trace.peerMessage(
                session.callId(),
                theirs,
                ours,
                new TracedHttp(response, operation, exchange, ours.name(), session.user())));
        return sent;
    }
}
