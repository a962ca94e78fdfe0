package waypost.diameter.peer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.diameter.Application;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterFault;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.net.Refusal;

/** Gives each application's request to its handler, and sends the answer (RFC 6733 6.1.4 and 6.2). */
final class Dispatcher {
    private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
    private static final int MOST_IN_PROGRESS = 2048;

    private final LocalNode local;
    private final Map<Key, RequestHandler> handlers = new HashMap<>();
    private final List<Consumer<String>> openListeners = new ArrayList<>();

    private record Key(int application, int command) {}

    Dispatcher(LocalNode local) {
        this.local = local;
    }

    void handle(Application application, Command command, RequestHandler handler) {
        handlers.put(new Key(application.id(), command.code()), handler);
    }

    void onOpen(Consumer<String> listener) {
        openListeners.add(listener);
    }

    void opened(String peer) {
        openListeners.forEach(listener -> listener.accept(peer));
    }

    void dispatch(String peer, Peer.Open open, DiameterMessage message, byte[] bytes) {
        Connection connection = open.connection();
        RequestHandler handler = handlerOf(message);
        local.dictionary.check(message);
        message.avps().require(Base.SESSION_ID);
        PeerCapabilities.name(message.avps().require(Base.ORIGIN_HOST));
        PeerCapabilities.name(message.avps().require(Base.ORIGIN_REALM));
        checkDestination(message.avps(), open.capabilities());
        if (connection.inProgress >= MOST_IN_PROGRESS) {
            throw new DiameterFault(Result.TOO_BUSY, MOST_IN_PROGRESS + " requests of " + peer + " are in progress.");
        }
        IncomingRequest request = new IncomingRequest(local, peer, open.address(), message, bytes);
        CompletableFuture<List<Avp>> answer =
                CompletableFuture.completedFuture(request).thenCompose(handler::answer);
        connection.inProgress++;
        var unused = answer.whenCompleteAsync(
                (body, failure) -> {
                    connection.inProgress--;
                    connection.write(failure == null ? request.answer(body, null) : refuse(request, failure));
                },
                answer.isDone() ? Runnable::run : local.scheduler);
    }

    private RequestHandler handlerOf(DiameterMessage request) {
        if (local.dictionary.application(request.application()) == null) {
            throw new DiameterFault(
                    Result.APPLICATION_UNSUPPORTED,
                    "Application " + Integer.toUnsignedString(request.application()) + " is not served here.");
        }
        RequestHandler handler = handlers.get(new Key(request.application(), request.command()));
        if (handler == null) {
            throw unsupported(request);
        }
        return handler;
    }

    static DiameterFault unsupported(DiameterMessage request) {
        return new DiameterFault(Result.COMMAND_UNSUPPORTED, "Command " + request.command() + " is not served here.");
    }

    /** This node relays nothing. The Open5GS PCRF gives its own realm as the destination, so that passes too. */
    private void checkDestination(Avps avps, PeerCapabilities peer) {
        String host = avps.text(Base.DESTINATION_HOST);
        String realm = avps.text(Base.DESTINATION_REALM);
        // PyHSS makes the host out of the S-CSCF's URI, with its user and port.
        if (!host.isEmpty() && !host.equalsIgnoreCase(local.host) && !host.contains(":")) {
            throw new DiameterFault(Result.UNABLE_TO_DELIVER, "This is " + local.host + ", which relays nothing.");
        }
        if (host.isEmpty()
                && !realm.isEmpty()
                && !realm.equalsIgnoreCase(local.realm)
                && !realm.equalsIgnoreCase(peer.realm())) {
            throw new DiameterFault(Result.REALM_NOT_SERVED, "The realm of " + local.host + " is " + local.realm + ".");
        }
    }

    private static byte[] refuse(IncomingRequest request, Throwable thrown) {
        Throwable failure =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (failure instanceof DiameterFault fault) {
            return request.answer(fault.avps(), fault.failure());
        }
        if (failure instanceof Refusal refusal) {
            return refuse(request, DiameterFault.of(refusal));
        }
        LOG.error("A Diameter request failed", failure);
        return refuse(
                request, new DiameterFault(Result.UNABLE_TO_COMPLY, "The request failed here; the log has more."));
    }
}
