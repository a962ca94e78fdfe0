package waypost.presence.winfo;

import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import waypost.events.EventPackage;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.presence.state.Presentities;
import waypost.presence.users.Directory;
import waypost.presence.users.Interest;
import waypost.presence.users.Requester;
import waypost.proxy.Hop;

/** The {@code presence.winfo} event package. The owner sees every watcher; anyone else sees only themselves. */
public final class WatcherInfoPackage implements EventPackage {
    public static final String NAME = "presence.winfo";

    private final Directory directory;
    private final Presentities presentities;
    private final Scheduler scheduler;
    private final Clock clock;

    public WatcherInfoPackage(Directory directory, Presentities presentities, Scheduler scheduler, Clock clock) {
        this.directory = directory;
        this.presentities = presentities;
        this.scheduler = scheduler;
        this.clock = clock;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return WatcherInfoFeed.MEDIA_TYPE;
    }

    @Override
    public Duration defaultExpiry() {
        return Duration.ofHours(1);
    }

    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        return Futures.on(scheduler, directory.partiesOf(hop)).thenApply(parties -> {
            String user = parties.requirePresentity().key();
            Requester asker = parties.watcher();
            if (asker.isAnonymous()) {
                throw new Refusal(
                        403, "anonymous-watcher-info", "Watcher info is only for a user whom the network identifies.");
            }
            hop.note(
                    parties.isAboutSelf()
                            ? asker.uri() + " owns this presence, and sees every watcher."
                            : asker.uri() + " sees only their own subscriptions to " + user + ".");
            return new Interest(asker, directory.asAsked(hop.request().uri())).terms(user, parties.senderKey());
        });
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription) {
        Interest interest = Interest.readFrom(Interest.storedWith(subscription));
        return presentities
                .get(subscription.terms().resource())
                .thenApply(presentity -> new WatcherInfoFeed(subscription, presentity, interest, clock));
    }
}
