package waypost.transport;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.WebSocket;
import java.nio.ByteBuffer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.sip.Tokens;
import waypost.testkit.Certificates;
import waypost.testkit.Housekeeping;
import waypost.testkit.Nodes;
import waypost.testkit.WebSockets;

/** The framing and the guards of SIP over WebSocket, with the JDK's client. */
class WebSocketIT {

    private static NodeProcess node;

    private final BlockingQueue<String> heard = new LinkedBlockingQueue<>();

    @BeforeAll
    static void start() {
        node = Nodes.node("websocket")
                .set("roles", "pcscf")
                .set("limits.message-bytes", 4_096)
                .set("limits.slow-sender", "2s")
                .set("peers.nodes", "127.0.0.0/8");
        Certificates.enableTls(node);
        WebSockets.enable(node);
        node.start();
    }

    @Test
    void aMessageMayComeAsTextInFragmentsOrAsBinary() throws Exception {
        WebSocket socket = open("chat", "sip");
        assertThat(socket.getSubprotocol()).isEqualTo("sip");

        String options = request("OPTIONS", "");
        socket.sendText(options.substring(0, 20), false)
                .join()
                .sendText(options.substring(20), true)
                .join();
        assertThat(next()).startsWith("SIP/2.0 200");
        socket.sendBinary(ByteBuffer.wrap(request("OPTIONS", "").getBytes(UTF_8)), true)
                .join();
        assertThat(next()).startsWith("SIP/2.0 200");
    }

    @Test
    void aReplyThatIsNotUtf8GoesInABinaryFrame() throws Exception {
        open("sip")
                .sendBinary(
                        ByteBuffer.wrap(request("OPTIONS", "")
                                .replace("From: ", "From: \"é\" ")
                                .getBytes(ISO_8859_1)),
                        true);

        assertThat(next()).startsWith("binary SIP/2.0 200");
    }

    @Test
    void bothKindsOfPingAreAnswered() throws Exception {
        WebSocket socket = open("sip");

        socket.sendText("\r\n\r\n", true).join();
        assertThat(next()).isEqualTo("\r\n");
        socket.sendPing(ByteBuffer.allocate(0));
        assertThat(next()).isEqualTo("pong");
    }

    @Test
    void aBrowserAtAListedAddressIsOnlyAPhone() throws Exception {
        open("sip").sendText(request("MESSAGE", "P-Asserted-Identity: <sip:boss@ims.test>\r\n"), true);

        assertThat(next()).startsWith("SIP/2.0 403").contains("Not registered");
    }

    @Test
    void whatIsMalformedOrTooLargeIsAnswered() throws Exception {
        WebSocket socket = open("sip");

        socket.sendText(request("OPTIONS", "Max-Forwards: many\r\n"), true).join();
        assertThat(next()).startsWith("SIP/2.0 400");
        socket.sendText(request("OPTIONS", "Subject: " + "x".repeat(5_000) + "\r\n"), true)
                .join();
        assertThat(next()).startsWith("SIP/2.0 513");
        socket.sendText("x".repeat(2 << 20), true);
        assertThat(next()).startsWith("closed");
    }

    @Test
    void aMessageThatStallsEndsItsConnection() throws Exception {
        WebSocket socket = open("sip");
        socket.sendText(request("OPTIONS", ""), true).join();
        assertThat(next()).startsWith("SIP/2.0 200");

        socket.sendText("OPTIONS sip:", false);

        assertThat(next()).startsWith("closed");
    }

    @Test
    void anythingButTheSipSubprotocolGets400WithTheReason() {
        assertThatThrownBy(() -> open("chat")).hasMessageContaining("WebSocketHandshakeException");
        HttpResponse<String> page = AdminApi.send(
                HttpRequest.newBuilder(URI.create(WebSockets.of(node).plain().replace("ws:", "http:"))));

        assertThat(page.statusCode()).isEqualTo(400);
        assertThat(page.body()).contains("subprotocol sip");
    }

    private String next() throws InterruptedException {
        return heard.poll(20, TimeUnit.SECONDS);
    }

    private static String request(String method, String more) {
        return method + " sip:ims.test SIP/2.0\r\nVia: SIP/2.0/WS a.invalid;branch=" + Tokens.branch()
                + "\r\nFrom: <sip:a@ims.test>;tag=1\r\nTo: <sip:ims.test>\r\nCall-ID: " + Tokens.callId()
                + "\r\nCSeq: 1 " + method + "\r\n" + more + "\r\n";
    }

    private WebSocket open(String protocol, String... others) {
        WebSocket socket = HttpClient.newHttpClient()
                .newWebSocketBuilder()
                .subprotocols(protocol, others)
                .buildAsync(URI.create(WebSockets.of(node).plain()), new Listener())
                .join();
        Housekeeping.closeLater(socket::abort);
        return socket;
    }

    private final class Listener implements WebSocket.Listener {
        @Override
        public void onOpen(WebSocket socket) {
            socket.request(Long.MAX_VALUE);
        }

        @Override
        public CompletionStage<?> onText(WebSocket socket, CharSequence text, boolean last) {
            return hear(text.toString());
        }

        @Override
        public CompletionStage<?> onBinary(WebSocket socket, ByteBuffer bytes, boolean last) {
            return hear("binary " + ISO_8859_1.decode(bytes));
        }

        @Override
        public CompletionStage<?> onPong(WebSocket socket, ByteBuffer bytes) {
            return hear("pong");
        }

        @Override
        public CompletionStage<?> onClose(WebSocket socket, int status, String reason) {
            return hear("closed " + status);
        }

        @Override
        public void onError(WebSocket socket, Throwable error) {
            hear("closed by " + error);
        }

        private CompletionStage<?> hear(String what) {
            heard.add(what);
            return null;
        }
    }
}
