package waypost.server.phone;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;

/** A phone's transaction layer (RFC 3261 17): it matches messages, retransmits, and absorbs retransmissions. */
final class Transactions implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Transactions.class);
    private static final long T1_MILLIS = 500;
    private static final long T2_MILLIS = 4_000;
    private static final long GIVE_UP_MILLIS = 64 * T1_MILLIS;

    private final Phone phone;
    private final Mailbox mailbox;
    private final boolean sendsTrying;
    private final Map<String, Outgoing> outgoing = new ConcurrentHashMap<>();
    private final Map<String, Incoming> incoming = new ConcurrentHashMap<>();
    private final Map<String, Consumer<Incoming>> habits = new ConcurrentHashMap<>();
    private final Set<String> acknowledgements = ConcurrentHashMap.newKeySet();
    private volatile boolean closed;

    Transactions(Phone phone, Mailbox mailbox, boolean sendsTrying) {
        this.phone = phone;
        this.mailbox = mailbox;
        this.sendsTrying = sendsTrying;
    }

    void always(String method, Consumer<Incoming> habit) {
        habits.put(method, habit);
    }

    Outgoing start(SipRequest request, Link link, Consumer<SipResponse> observer) {
        Outgoing transaction = new Outgoing(phone, request, link, observer);
        if (!request.is(Methods.ACK)) {
            outgoing.put(key(request), transaction);
        }
        byte[] bytes = request.encode();
        send(link, bytes);
        if (!link.transport().isReliable() && !request.is(Methods.ACK)) {
            repeat(link, bytes, transaction::needsNoRetransmission);
        }
        return transaction;
    }

    boolean isIdle() {
        return outgoing.values().stream().allMatch(Outgoing::isFinished);
    }

    void send(Link link, byte[] bytes) {
        mailbox.record(new Packet(true, link, bytes));
        link.send(bytes);
    }

    /** Repeats a final response to an INVITE until its ACK, or a reliable provisional one until its PRACK. */
    void repeatUntilAcknowledged(Link link, SipResponse response, BooleanSupplier superseded) {
        String awaited = acknowledgement(
                response,
                response.isFinal()
                        ? Long.toString(response.cseq().number())
                        : response.header(Dialog.RSEQ) + " " + response.cseq());
        repeat(link, response.encode(), () -> acknowledgements.contains(awaited) || superseded.getAsBoolean());
    }

    private void repeat(Link link, byte[] bytes, BooleanSupplier done) {
        repeat(link, bytes, done, T1_MILLIS, 0);
    }

    private void repeat(Link link, byte[] bytes, BooleanSupplier done, long interval, long elapsed) {
        CompletableFuture.delayedExecutor(interval, TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> {
                    if (!closed && !done.getAsBoolean() && elapsed + interval < GIVE_UP_MILLIS) {
                        send(link, bytes);
                        repeat(link, bytes, done, Math.min(2 * interval, T2_MILLIS), elapsed + interval);
                    }
                });
    }

    synchronized void receive(Link link, byte[] bytes) {
        Packet packet = new Packet(false, link, bytes);
        mailbox.record(packet);
        SipMessage<?> message = packet.message();
        try {
            if (message instanceof SipRequest request) {
                receive(link, request);
            } else if (message instanceof SipResponse response) {
                receive(response);
            }
        } catch (SipSyntaxException e) {
            // It stays among the packets, where tests of malformed requests look for their replies.
            LOG.debug("A phone cannot match {}", packet, e);
        }
    }

    private void receive(SipResponse response) {
        Outgoing transaction = outgoing.get(key(response));
        if (transaction == null || transaction.accept(response)) {
            mailbox.add(response);
        }
    }

    private void receive(Link link, SipRequest request) {
        String key = key(request);
        if (request.is(Methods.ACK)) {
            // Copies of a 2xx's ACK may come with different branches.
            key = acknowledgement(request, Long.toString(request.cseq().number()));
            acknowledgements.add(key);
        } else if (request.is(Methods.PRACK)) {
            acknowledgements.add(acknowledgement(request, String.valueOf(request.header(Dialog.RACK))));
        }
        Incoming known = incoming.get(key);
        if (known != null) {
            known.repeatLastResponse();
            return;
        }
        Incoming transaction = new Incoming(phone, request, link);
        incoming.put(key, transaction);
        if (sendsTrying && request.is(Methods.INVITE)) {
            transaction.answers(100);
        }
        habits.getOrDefault(request.method(), ignored -> {}).accept(transaction);
        mailbox.add(transaction);
    }

    private static String key(SipMessage<?> message) {
        return message.topVia().branch() + " " + message.method();
    }

    private static String acknowledgement(SipMessage<?> message, String of) {
        return message.callId() + " " + message.toTag() + " " + of;
    }

    @Override
    public void close() {
        closed = true;
    }
}
