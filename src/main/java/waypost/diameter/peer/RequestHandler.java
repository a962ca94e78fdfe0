package waypost.diameter.peer;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import waypost.diameter.Avp;

/** Answers one command. It runs on the SIP thread, and never blocks. */
@FunctionalInterface
public interface RequestHandler {
    /**
     * The answer's result and own AVPs, from any thread. Session-Id, the origin and the application's common AVPs are
     * added. A {@link DiameterFault} or a refusal, thrown or in the future, is answered too.
     */
    CompletableFuture<List<Avp>> answer(IncomingRequest request);
}
