package waypost.media.bearer;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A PCRF or a PCF. Use it on the SIP thread, where its futures complete. They never fail. */
public interface PolicyServer {
    /**
     * How a request ended.
     *
     * @param detail the session's location if it was granted, and otherwise a sentence on why not
     */
    record Reply(Outcome outcome, String detail) {}

    /** What came of a request. */
    enum Outcome {
        GRANTED,
        REFUSED,
        /** The server finds no data session with the phone's address. */
        NO_DATA_SESSION,
        /** The server no longer has the session, as after its restart. */
        FORGOTTEN,
        UNANSWERED
    }

    /** Takes what the server says unasked. */
    interface Listener {
        Optional<AfSession> find(String sessionId);

        /** The phone has lost its bearer. {@code why} is a sentence with no full stop. */
        void onBearerLost(String sessionId, String why);

        /** The network could not set up the bearer that the server had granted. */
        void onBearerRefused(String sessionId, String why);

        /** Whether any of these components is a session's audio, or nothing else would be left. */
        boolean isVital(String sessionId, List<Integer> components);
    }

    /** PCRF or PCF. */
    String title();

    /** Call it once, before the node serves. */
    void listen(Listener listener);

    String newSessionId();

    /** Opens the session if it has no location yet, and otherwise changes it. */
    CompletableFuture<Reply> authorize(AfSession session, ServiceInformation media);

    /** Whether the server answered, whatever it said. */
    CompletableFuture<Boolean> terminate(AfSession session);
}
