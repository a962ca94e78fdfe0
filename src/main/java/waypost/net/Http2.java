package waypost.net;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/** HTTP/2 in clear text with prior knowledge (RFC 9113 3.3), as a 5G core speaks it. It all runs on the SIP thread. */
public interface Http2 {
    /**
     * A request or a response.
     *
     * @param headers in order and in lower case, the pseudo-headers first
     */
    record Message(Map<String, String> headers, String body) {
        /** Empty if there is none. */
        public String header(String name) {
            return headers.getOrDefault(name, "");
        }
    }

    /** A connection that is kept open, and dialled again when it closes. */
    interface Client {
        /** Fails with an exception whose message ends a sentence about the server, such as "did not answer". */
        CompletableFuture<Message> send(Message request);

        /** Why it is not open, in the same form; empty if it is. Any thread may ask. */
        String problem();

        /** When it last opened or closed. Any thread may ask. */
        Instant since();
    }

    /** Starts to dial. The patience holds for a connection, and for each response. */
    Client connect(String host, int port, Duration patience);

    /** Binds a port at once, so that one in use stops the start, and answers once the node serves. */
    void listen(int port, String settingKey, UnaryOperator<Message> handler);
}
