package waypost.server.phone;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** What a phone has sent and received, and the messages that its flow has not yet taken. */
final class Mailbox {
    private static final int PACKETS_SHOWN = 60;

    private final String owner;
    private final List<Packet> packets = new ArrayList<>();
    private final List<Incoming> requests = new ArrayList<>();
    private final List<SipResponse> responses = new ArrayList<>();
    private Duration patience = Duration.ofSeconds(20);

    Mailbox(String owner) {
        this.owner = owner;
    }

    synchronized void waitAtMost(Duration limit) {
        patience = limit;
    }

    synchronized void record(Packet packet) {
        packets.add(packet);
        notifyAll();
    }

    synchronized void add(Incoming request) {
        requests.add(request);
        notifyAll();
    }

    synchronized void add(SipResponse response) {
        responses.add(response);
        notifyAll();
    }

    synchronized void wake() {
        notifyAll();
    }

    synchronized List<Packet> packets() {
        return List.copyOf(packets);
    }

    synchronized List<Incoming> unreadRequests() {
        return List.copyOf(requests);
    }

    Incoming takeRequest(String what, Predicate<SipRequest> wanted) {
        return await(what, () -> take(requests, incoming -> wanted.test(incoming.request())));
    }

    /** Takes the oldest wanted response. One that is {@code fatal} ends the wait at once. */
    SipResponse takeResponse(String what, Predicate<SipResponse> wanted, Predicate<SipResponse> fatal) {
        return await(what, () -> {
            Optional<SipResponse> found = take(responses, wanted);
            Optional<SipResponse> wrong = responses.stream().filter(fatal).findFirst();
            if (found.isEmpty() && wrong.isPresent()) {
                throw failure("expected " + what + " but got:\n" + wrong.get());
            }
            return found;
        });
    }

    private static <T> Optional<T> take(List<T> items, Predicate<T> wanted) {
        Optional<T> found = items.stream().filter(wanted).findFirst();
        found.ifPresent(items::remove);
        return found;
    }

    synchronized <T> T await(String what, Supplier<Optional<T>> attempt) {
        long deadline = System.nanoTime() + patience.toNanos();
        try {
            while (true) {
                Optional<T> found = attempt.get();
                if (found.isPresent()) {
                    return found.get();
                }
                long left = deadline - System.nanoTime();
                if (left <= 0) {
                    throw failure("waited " + patience.toSeconds() + " s for " + what + ".");
                }
                TimeUnit.NANOSECONDS.timedWait(this, left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was interrupted while waiting for " + what + ".");
        }
    }

    UnexpectedFlow failure(String what) {
        return new UnexpectedFlow(owner + " " + what + "\n" + transcript());
    }

    /** The latest packets, a line each, without their retransmissions. */
    synchronized String transcript() {
        List<String> lines = packets.stream().map(Packet::toString).distinct().toList();
        return lines.stream()
                .skip(Math.max(0, lines.size() - PACKETS_SHOWN))
                .collect(Collectors.joining("\n  ", owner + " sent (-->) and got (<--):\n  ", ""));
    }
}
