package waypost.presence;

import java.util.concurrent.CompletableFuture;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Notifier;
import waypost.events.Subscription;
import waypost.events.Terms;
import waypost.events.WatcherPolicy;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Scheduler;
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

/** Holds a subscription to the presence rules of the user whom it watches (RFC 5025). */
record PresenceRules(Directory directory, Presentities presentities, Scheduler scheduler) implements WatcherPolicy {
    @Override
    public CompletableFuture<Terms> admit(Hop hop) {
        return Futures.on(scheduler, directory.partiesOf(hop)).thenCompose(parties -> admit(hop, parties));
    }

    CompletableFuture<Terms> admit(Hop hop, Parties parties) {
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
            return new Interest(watcher, directory.asAsked(hop.request().uri())).terms(user, parties.senderKey());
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
    public void enforceOn(Notifier notifier) {
        directory.listen(new Revocations(directory.identities(), presentities, notifier));
    }

    @Override
    public CompletableFuture<Feed> open(Subscription subscription, StateDocuments documents) {
        Interest interest = Interest.readFrom(Interest.storedWith(subscription));
        String user = subscription.terms().resource();
        return presentities.get(user).thenApply(presentity -> {
            Watch watch = new Watch(presentity, subscription, interest.watcher(), interest.entity());
            Insight allowed = interest.watcher().is(user) ? Insight.OWN : Insight.ALLOWED;
            return new PresenceFeed(subscription, watch, (version, full) -> switch (watch.handling()) {
                case ALLOW -> documents.next(interest.entity(), allowed, version, full);
                case POLITE_BLOCK -> documents.next(interest.entity(), Insight.NONE, version, full);
                case CONFIRM, BLOCK -> null;
            });
        });
    }
}
