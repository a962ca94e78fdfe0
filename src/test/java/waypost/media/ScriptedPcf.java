package waypost.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import waypost.server.launch.Children;
import waypost.sip.Tokens;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;

/** A PCF with the habits of Open5GS's. nghttpx is its HTTP/2 server, and hands each request to a script here. */
final class ScriptedPcf implements AutoCloseable {
    static final String SESSIONS = "/npcf-policyauthorization/v1/app-sessions";

    /** Where its Location says that it is, as behind an SCP. Nothing listens there. */
    static final String BEHIND = "http://127.0.0.1:9";

    /** In place of a status: no answer at all. */
    static final int SILENCE = -1;

    private static final int PORT = 7777;

    private final String address = Nodes.newAddress();
    private final List<Request> heard = new CopyOnWriteArrayList<>();
    private final HttpServer script;
    private volatile int refusal;
    private volatile String problem = "";
    private Process frontEnd;

    /** @param session the path of the session that it opened, or that it is about */
    record Request(String method, String path, String session, Headers headers, JsonNode data) {}

    ScriptedPcf() throws IOException {
        script = HttpServer.create(new InetSocketAddress(address, 0), 0);
        script.createContext("/", this::answer);
        script.start();
        Housekeeping.closeLater(this);
        start();
    }

    /** It is no {@link Program}, since it must outlive the test that starts it again. */
    void start() {
        Path log = Nodes.folder("nghttpx").resolve("output.log");
        frontEnd = Children.start(
                new ProcessBuilder(
                        "nghttpx",
                        "--conf=/dev/null",
                        "--single-process",
                        "--no-location-rewrite",
                        "--frontend=" + address + "," + PORT + ";no-tls",
                        "--backend=" + address + "," + script.getAddress().getPort()),
                log);
        await().untilAsserted(() -> assertThat(log).content().contains("Listening on"));
    }

    void stop() {
        Children.stop(frontEnd);
    }

    String url() {
        return "http://" + address + ":" + PORT;
    }

    /** Refuses every new session, or with 0 none. */
    void refuses(int status, String json) {
        refusal = status;
        problem = json;
    }

    List<Request> heard() {
        return heard;
    }

    private void answer(HttpExchange exchange) throws IOException {
        String path = exchange.getRequestURI().getPath();
        boolean isNew = path.equals(SESSIONS);
        String session = isNew ? SESSIONS + "/" + Tokens.hex(4) : path.replace("/delete", "");
        JsonNode data = new ObjectMapper().readTree(exchange.getRequestBody()).path("ascReqData");
        int status = isNew ? (refusal == 0 ? 201 : refusal) : path.endsWith("/delete") ? 204 : 200;
        byte[] body = (status >= 400 ? problem : "{}").getBytes(UTF_8);
        heard.add(new Request(exchange.getRequestMethod(), path, session, exchange.getRequestHeaders(), data));
        if (status == SILENCE) {
            return;
        }
        if (status == 201) {
            exchange.getResponseHeaders().add("Location", BEHIND + session);
        }
        exchange.sendResponseHeaders(status, status == 204 ? -1 : body.length);
        if (status != 204) {
            exchange.getResponseBody().write(body);
        }
        exchange.close();
    }

    @Override
    public void close() {
        stop();
        script.stop(0);
    }
}
