package waypost.presence;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.events.Feed;
import waypost.events.Subscription;
import waypost.presence.state.Watch;

/** The documents of a subscription to one user (RFC 3856). */
final class PresenceFeed implements Feed {
    private final Watch watch;
    private final @Nullable Feed otherDocuments;
    private @Nullable Content sent;

    PresenceFeed(Subscription subscription, Watch watch) {
        this(subscription, watch, null);
    }

    /** @param otherDocuments those of another event package, in place of the user's presence */
    PresenceFeed(Subscription subscription, Watch watch, @Nullable Feed otherDocuments) {
        this.otherDocuments = otherDocuments;
        this.watch = watch;
        Runnable follow = () -> {
            EndReason refusal = watch.refusal();
            if (refusal == null) {
                subscription.changed();
            } else {
                subscription.end(refusal);
            }
        };
        watch.start(follow);
        if (watch.refusal() != null) {
            follow.run();
        }
    }

    /** A change that a watcher may not see causes no NOTIFY, whose very timing would tell of it. */
    @Override
    public @Nullable Content next(long version, boolean full) {
        if (otherDocuments != null) {
            return otherDocuments.next(version, full);
        }
        Content current = watch.document();
        boolean isNews = full || !Objects.equals(current, sent);
        sent = current;
        return isNews ? current : null;
    }

    @Override
    public boolean isPending() {
        return watch.isPending();
    }

    @Override
    public void ended(EndReason reason) {
        watch.end(reason);
    }

    @Override
    public void moved() {
        watch.detach();
    }
}
