package waypost.sms;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.sip.SipResponse;
import waypost.sms.queue.Delivery;
import waypost.sms.queue.Outcome;
import waypost.sms.queue.Queues;
import waypost.sms.users.Devices;
import waypost.sms.users.Directory;
import waypost.sms.users.Reach;

/** Sends what the queues have due. If a step fails, its queue is due again, and the next poll takes it up. */
final class Deliveries {
    private static final Logger LOG = LoggerFactory.getLogger(Deliveries.class);
    private static final Duration POLL = Duration.ofSeconds(1);
    /** Lets the 200 to a REGISTER reach the phone before a message does. */
    private static final Duration AFTER_REGISTRATION = Duration.ofMillis(300);
    /** Some S-CSCFs answer 404 for a user who is merely not registered. */
    private static final Set<Integer> ABSENT = Set.of(404, 408, 410, 430, 480, 502, 503, 504);

    private final Queues queues;
    private final Directory directory;
    private final MessageSender sender;
    private final Scheduler scheduler;
    /** The recipients whose next step is being looked up, and whether they have come due again meanwhile. */
    private final Map<String, Boolean> advancing = new HashMap<>();

    Deliveries(Queues queues, Directory directory, MessageSender sender, Scheduler scheduler) {
        this.queues = queues;
        this.directory = directory;
        this.sender = sender;
        this.scheduler = scheduler;
    }

    void start() {
        queues.start(recipient -> scheduler.execute(() -> advance(recipient)));
        scheduler.every(
                POLL,
                () -> Futures.whenDone(queues.due(), scheduler, due -> due.forEach(this::advance), Deliveries::log));
    }

    void onRegistered(List<PublicId> identities) {
        if (queues.size() > 0) {
            List<String> waiting = directory.numbers().spellingsOf(identities).stream()
                    .filter(queues::has)
                    .toList();
            if (!waiting.isEmpty()) {
                scheduler.after(AFTER_REGISTRATION, () -> inBackground(queues.registered(waiting)));
            }
        }
    }

    private void advance(String recipient) {
        if (advancing.put(recipient, advancing.containsKey(recipient)) != null) {
            return;
        }
        CompletableFuture<Boolean> sent = directory
                .reachOf(new PublicId(recipient))
                .thenCompose(
                        reach -> queues.next(recipient, reach.mayBeRegistered(), reach.devices() != Devices.SOFTPHONES)
                                .thenApplyAsync(delivery -> send(delivery, reach), scheduler));
        Futures.whenDone(
                sent,
                scheduler,
                done -> {
                    if (Boolean.TRUE.equals(advancing.remove(recipient))) {
                        advance(recipient);
                    }
                },
                failure -> {
                    advancing.remove(recipient);
                    log(failure);
                });
    }

    private boolean send(Optional<Delivery> due, Reach reach) {
        due.ifPresent(delivery -> sender.deliver(
                delivery,
                reach.scscf().isEmpty() ? delivery.scscf() : reach.scscf(),
                response -> outcomeOf(delivery, response)
                        .ifPresent(outcome -> inBackground(queues.settle(delivery.id(), outcome)))));
        return due.isPresent();
    }

    /** Empty for a handset's 2xx, which does not mean that it has kept the message: only its RP-ACK does. */
    private static Optional<Outcome> outcomeOf(Delivery delivery, SipResponse response) {
        int status = response.status();
        if (response.isSuccess()) {
            return delivery.isText()
                    ? Optional.of(new Outcome(Outcome.Kind.DELIVERED, "A softphone took it as text."))
                    : Optional.empty();
        }
        if (ABSENT.contains(status)) {
            return Optional.of(
                    new Outcome(Outcome.Kind.ABSENT, delivery.recipient() + " could not be reached (" + status + ")."));
        }
        return Optional.of(
                status == 415 && !delivery.isText()
                        ? new Outcome(Outcome.Kind.NOT_A_HANDSET, "The phone takes no SMS, so it goes as text.")
                        : new Outcome(Outcome.Kind.REFUSED, "The delivery was refused with " + status + "."));
    }

    void inBackground(CompletableFuture<?> work) {
        Futures.whenDone(work, scheduler, done -> {}, Deliveries::log);
    }

    /** The database and the HSS report their own outages. */
    private static void log(Throwable failure) {
        if (failure instanceof Refusal) {
            LOG.debug("Work on the SMS queues is put off", failure);
        } else {
            LOG.error("Work on the SMS queues failed", failure);
        }
    }
}
