package waypost.relay;

import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import waypost.net.Scheduler;

/** Frees the relay's ports: those of calls that ended, and those that a crash left behind. */
final class PortRelease {

    private static final Duration RETRY = Duration.ofSeconds(2);
    private static final int MOST_OWED = 100_000;

    /** As many ids as fit into the one datagram of a reply. The relay's own timeouts free any others. */
    private static final int MOST_LISTED = 500;

    private final NgClient client;
    private final Set<String> owed = new LinkedHashSet<>();

    PortRelease(NgClient client, Scheduler scheduler) {
        this.client = client;
        scheduler.every(RETRY, this::settle);
    }

    void release(RelayCall call) {
        retryIfUnanswered(call.id(), call.send(RelayCall.deletion(call.id())));
    }

    /** A call that was still ringing died with its transaction. An answered one goes on, until its BYE or its silence. */
    CompletableFuture<Void> releaseUnanswered(Predicate<String> isOrphan) {
        return client.send(Map.of("command", "list", "limit", MOST_LISTED))
                .thenAccept(reply ->
                        reply.list("calls", String.class).filter(isOrphan).forEach(this::releaseIfUnanswered));
    }

    private void releaseIfUnanswered(String id) {
        var unused = client.send(RelayCall.query(id)).thenAccept(report -> {
            if (!new CallReport(report).isAnswered()) {
                retryIfUnanswered(id, client.send(RelayCall.deletion(id)));
            }
        });
    }

    /** While the relay is down, one deletion at a time finds out when it is back. */
    private void settle() {
        for (String id : owed.stream().limit(client.isUp() ? MOST_LISTED : 1).toList()) {
            owed.remove(id);
            retryIfUnanswered(id, client.send(RelayCall.deletion(id)));
        }
    }

    private void retryIfUnanswered(String id, CompletableFuture<Dictionary> deletion) {
        var unused = deletion.whenComplete((reply, failure) -> {
            if (failure != null && !RelayException.in(failure).wasAnswered() && owed.size() < MOST_OWED) {
                owed.add(id);
            }
        });
    }
}
