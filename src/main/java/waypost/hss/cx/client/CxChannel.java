package waypost.hss.cx.client;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.diameter.Avp;
import waypost.diameter.Command;
import waypost.diameter.DiameterFault;
import waypost.diameter.peer.DiameterClient;
import waypost.diameter.peer.Tracing;
import waypost.hss.cx.Cx;
import waypost.net.Scheduler;
import waypost.trace.Lane;

/** The way to the HSS for one SIP request, whose ladder shows the exchanges. */
record CxChannel(
        DiameterClient client,
        Scheduler scheduler,
        Lane lane,
        @Nullable String callId) {
    /** With no Call-ID, the exchange gets a trace of its own, and any thread may ask. */
    CompletableFuture<DiameterClient.Answer> send(Command command, String user, List<Avp> body) {
        if (callId != null) {
            return client.send(command, client.newSessionId(), body, new Tracing(callId, lane, user));
        }
        return scheduler
                .call(client::newSessionId)
                .thenComposeAsync(
                        session -> client.send(command, session, body, new Tracing(session, lane, user)), scheduler);
    }

    /** Asks with each spelling of an identity, until the HSS knows one. */
    CompletableFuture<DiameterClient.Answer> sendForEach(Command command, List<String> spellings, List<Avp> body) {
        List<Avp> named = Stream.concat(Stream.of(Cx.PUBLIC_IDENTITY.of(spellings.get(0))), body.stream())
                .toList();
        return send(command, spellings.get(0), named)
                .thenCompose(answer -> spellings.size() > 1 && HssRefusals.mayMeanUnknown(answer.result())
                        ? sendForEach(command, spellings.subList(1, spellings.size()), body)
                        : CompletableFuture.completedFuture(answer));
    }

    /** Reads an answer. One that lacks what it must hold is refused with a sentence that says what. */
    static <T> Function<DiameterClient.Answer, T> reading(Function<DiameterClient.Answer, T> reader) {
        return answer -> {
            try {
                return reader.apply(answer);
            } catch (DiameterFault fault) {
                throw HssRefusals.unusable(answer, fault.sentence());
            }
        };
    }
}
