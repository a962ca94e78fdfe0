package waypost.events;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Outbox.Farewell;
import waypost.sip.CSeq;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** Sends NOTIFYs: one at a time on each dialog, so that they stay in order and a burst of changes becomes one. */
final class Courier {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final int BATCH = 32;
    private static final int MOST_RETRIES = 3;
    private static final long LONGEST_RETRY_SECONDS = 60;
    private static final Duration RESERVE_RETRY = Duration.ofSeconds(2);

    private final Endpoint endpoint;
    private final SubscriptionStore store;
    private final long spacingMillis;
    private final Lifecycle lifecycle;
    private final Queue<Subscription> ready = new ArrayDeque<>();
    private boolean draining;

    Courier(Endpoint endpoint, SubscriptionStore store, Duration spacing, Lifecycle lifecycle) {
        this.endpoint = endpoint;
        this.store = store;
        this.spacingMillis = spacing.toMillis();
        this.lifecycle = lifecycle;
    }

    void sendChange(Subscription subscription) {
        subscription.outbox().changeDue = true;
        offer(subscription);
    }

    void sendFull(Subscription subscription) {
        subscription.outbox().fullDue = true;
        offer(subscription);
    }

    void sendLast(Subscription subscription, Farewell farewell) {
        subscription.outbox().farewell = farewell;
        offer(subscription);
    }

    private void offer(Subscription subscription) {
        Outbox outbox = subscription.outbox();
        boolean isDue = subscription.isOver()
                ? outbox.farewell != null
                : subscription.feed() != null && (outbox.fullDue || outbox.changeDue);
        if (isDue && !outbox.busy) {
            outbox.busy = true;
            ready.add(subscription);
            drainSoon();
        }
    }

    private void drainSoon() {
        if (!draining && !ready.isEmpty()) {
            draining = true;
            endpoint.scheduler().execute(this::drain);
        }
    }

    /** In batches, so that a user with thousands of watchers delays no call. */
    private void drain() {
        for (int i = 0; i < BATCH && !ready.isEmpty(); i++) {
            Subscription subscription = ready.remove();
            try {
                takeTurn(subscription);
            } catch (RuntimeException e) {
                LOG.error(
                        "A NOTIFY could not be made for {}",
                        subscription.terms().resource(),
                        e);
                lifecycle.drop(subscription);
            }
        }
        draining = false;
        drainSoon();
    }

    private void takeTurn(Subscription subscription) {
        Outbox outbox = subscription.outbox();
        Farewell farewell = outbox.farewell;
        Feed feed = subscription.feed();
        long now = endpoint.clock().millis();
        outbox.busy = false;
        if (farewell != null) {
            outbox.farewell = null;
            send(subscription, "terminated;reason=" + farewell.reason().token(), farewell.content());
        } else if (feed == null || subscription.isOver() || !hasNumbers(subscription)) {
            return;
        } else if (!outbox.fullDue && now < outbox.quietUntilMillis) {
            pause(subscription, Duration.ofMillis(Math.min(outbox.quietUntilMillis - now, spacingMillis)));
        } else {
            sendState(subscription, feed, now);
        }
    }

    private void sendState(Subscription subscription, Feed feed, long now) {
        Outbox outbox = subscription.outbox();
        boolean pending = feed.isPending();
        boolean full = outbox.fullDue || pending != outbox.toldPending;
        outbox.fullDue = false;
        outbox.changeDue = false;
        Content content = feed.next(outbox.nextVersion, full);
        if (content != null || full) {
            outbox.toldPending = pending;
            outbox.quietUntilMillis = full ? 0 : now + spacingMillis;
            long left = Math.max(1, (subscription.saved().expiresAt().toEpochMilli() - now + 500) / 1000);
            send(subscription, (pending ? "pending;expires=" : "active;expires=") + left, content);
        }
    }

    private void send(Subscription subscription, String state, @Nullable Content content) {
        Outbox outbox = subscription.outbox();
        if (outbox.blank == null) {
            outbox.blank = endpoint.signed(subscription.saved().dialog().blankNotify(), subscription.terms());
        }
        SipRequest notify = outbox.blank
                .with(HeaderNames.CSEQ, new CSeq(++outbox.cseq, Methods.NOTIFY).toString())
                .append(HeaderNames.SUBSCRIPTION_STATE, state);
        if (content != null) {
            outbox.nextVersion++;
            notify = content.attachTo(notify);
        }
        outbox.busy = true;
        Feed feed = subscription.feed();
        endpoint.send(feed == null ? notify : feed.adapt(notify), response -> answered(subscription, response));
    }

    /** RFC 6665 4.2.2. */
    private void answered(Subscription subscription, SipResponse response) {
        Outbox outbox = subscription.outbox();
        outbox.busy = false;
        Duration retry = response.isSuccess() || subscription.isOver() ? null : retryDelay(response);
        if (response.isSuccess()) {
            outbox.retries = 0;
            offer(subscription);
        } else if (retry != null && ++outbox.retries <= MOST_RETRIES) {
            outbox.fullDue = true;
            pause(subscription, retry);
        } else if (!subscription.isOver()) {
            endpoint.note(
                    subscription, "The NOTIFY failed with " + response.status() + ", so the subscription is dropped.");
            lifecycle.drop(subscription);
        }
    }

    /** A proxy that sheds load says when to try again; its watchers are still there. */
    private static @Nullable Duration retryDelay(SipResponse failure) {
        String after = failure.header(HeaderNames.RETRY_AFTER);
        if (after == null || (failure.status() != 500 && failure.status() != 503)) {
            return null;
        }
        long seconds = after.chars().takeWhile(c -> c >= '0' && c <= '9').reduce(0, (sum, c) ->
                (int) Math.min(sum * 10L + c - '0', LONGEST_RETRY_SECONDS));
        return Duration.ofSeconds(Math.max(seconds, 1));
    }

    private void pause(Subscription subscription, Duration delay) {
        subscription.outbox().busy = true;
        endpoint.scheduler().after(delay, () -> {
            subscription.outbox().busy = false;
            offer(subscription);
        });
    }

    /** Reserves the next block well ahead of need. One number is always kept for the last NOTIFY. */
    private boolean hasNumbers(Subscription subscription) {
        Outbox outbox = subscription.outbox();
        if (!outbox.reserving && outbox.reserved - outbox.cseq < SubscriptionStore.BLOCK / 2) {
            outbox.reserving = true;
            reserve(subscription, outbox.reserved + SubscriptionStore.BLOCK);
        }
        return outbox.cseq + 1 < outbox.reserved;
    }

    private void reserve(Subscription subscription, long upTo) {
        Outbox outbox = subscription.outbox();
        endpoint.whenDone(
                store.reserve(subscription.id(), upTo),
                owned -> {
                    if (owned) {
                        outbox.reserving = false;
                        outbox.reserved = upTo;
                        offer(subscription);
                    } else {
                        lifecycle.release(subscription);
                    }
                },
                () -> endpoint.scheduler().after(RESERVE_RETRY, () -> {
                    outbox.reserving = false;
                    offer(subscription);
                }));
    }
}
