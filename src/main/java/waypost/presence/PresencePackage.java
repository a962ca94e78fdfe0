package waypost.presence;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import waypost.events.EventPackage;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.presence.lists.ListServer;
import waypost.presence.pidf.Pidf;
import waypost.presence.pidf.View;
import waypost.presence.rules.Grant;
import waypost.presence.rules.Handling;
import waypost.presence.state.Presentities;
import waypost.presence.state.Watch;
import waypost.presence.users.Directory;
import waypost.presence.users.Interest;
import waypost.presence.users.Parties;
import waypost.presence.users.Requester;
import waypost.proxy.Hop;

/** The presence event package (RFC 3856), for one user or for a list of them. */
final class PresencePackage implements EventPackage {
    private final Directory directory;
    private final Presentities presentities;
    private final ListServer lists;
    private final Scheduler scheduler;

    PresencePackage(Directory directory, Presentities presentities, ListServer lists, Scheduler scheduler) {
        this.directory = directory;
        this.presentities = presentities;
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
                        .thenCompose(isList -> isList ? lists.admit(hop, parties) : admitWatcher(hop, parties)));
    }

    private CompletableFuture<Terms> admitWatcher(Hop hop, Parties parties) {
        String user = parties.requirePresentity().key();
        Requester watcher = parties.watcher();
        return presentities.get(user).thenApply(presentity -> {
            Grant grant = presentity.grantFor(watcher);
            if (grant.handling() == Handling.BLOCK) {
                throw new Refusal(
                        403,
                        Cause.of("watcher-blocked", "The presence rules of " + user + " block " + watcher.uri() + ".")
                                .fixAt(Cause.Place.PRESENCE, user));
            }
            hop.note(explain(grant, user, watcher.uri()));
            return new Interest(watcher, parties.target()).terms(user, parties.senderKey());
        });
    }

    private static String explain(Grant grant, String user, String watcher) {
        if (grant.handling() == Handling.CONFIRM) {
            return "No rule of " + user + " allows " + watcher
                    + ", who learns nothing until the user or an admin decides.";
        }
        if (grant.handling() == Handling.POLITE_BLOCK) {
            return "The rules of " + user + " block " + watcher + " politely: the user always looks offline.";
        }
        String extent = grant.view().equals(View.FULL)
                ? "all"
                : grant.view().permissions().isEmpty() ? "none" : "part";
        return "The rules of " + user + " allow " + watcher + ", and their transformations show " + extent
                + " of the presence.";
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
