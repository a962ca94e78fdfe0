package waypost.presence;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import waypost.events.EventPackage;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.net.Scheduler;
import waypost.presence.lists.ListServer;
import waypost.presence.pidf.Pidf;
import waypost.presence.state.Presentities;
import waypost.presence.state.Watch;
import waypost.presence.users.Directory;
import waypost.presence.users.Interest;
import waypost.proxy.Hop;

/** The presence event package (RFC 3856), for one user or for a list of them. */
final class PresencePackage implements EventPackage {
    private final Directory directory;
    private final Presentities presentities;
    private final PresenceRules rules;
    private final ListServer lists;
    private final Scheduler scheduler;

    PresencePackage(Directory directory, Presentities presentities, ListServer lists, Scheduler scheduler) {
        this.directory = directory;
        this.presentities = presentities;
        this.rules = new PresenceRules(directory, presentities, scheduler);
        this.lists = lists;
        this.scheduler = scheduler;
    }

    @Override
    public String name() {
        return Publisher.EVENT;
    }

    @Override
    public String mediaType() {
        return Pidf.MEDIA_TYPE;
    }

    @Override
    public Duration defaultExpiry() {
        return Duration.ofHours(1);
    }

    @Override
    public int mostSubscriptions(Terms terms, int usual) {
        return ListServer.serves(terms) ? ListServer.MOST_PER_USER : usual;
    }

    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        return Futures.on(scheduler, directory.partiesOf(hop))
                .thenCompose(parties -> lists.isForList(hop.request(), parties)
                        .thenCompose(isList -> isList ? lists.admit(hop, parties) : rules.admit(hop, parties)));
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription) {
        if (ListServer.serves(subscription.terms())) {
            return lists.open(subscription);
        }
        Interest interest = Interest.readFrom(Interest.storedWith(subscription));
        return presentities
                .get(subscription.terms().resource())
                .thenApply(presentity -> new PresenceFeed(
                        subscription, new Watch(presentity, subscription, interest.watcher(), interest.entity())));
    }
}
