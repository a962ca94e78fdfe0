package waypost.presence;

import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import waypost.events.EndReason;
import waypost.events.Notifier;
import waypost.events.Subscription;
import waypost.hss.HssListener;
import waypost.hss.PublicIdentity;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.presence.state.Presentities;
import waypost.presence.users.Interest;
import waypost.presence.users.Requester;
import waypost.presence.winfo.WatcherInfoPackage;
import waypost.sip.Uri;

/** Ends the subscriptions that a change to a subscriber has left without ground. Use it on the SIP thread. */
final class Revocations implements HssListener {
    private final Identities identities;
    private final Presentities presentities;

    private final Notifier notifier;

    Revocations(Identities identities, Presentities presentities, Notifier notifier) {
        this.identities = identities;
        this.presentities = presentities;
        this.notifier = notifier;
    }

    /** Ends the subscriptions from and to an identity that has left its subscriber. */
    void released(String identity) {
        presentities.erased(identity);
        notifier.subscriptionsTo(WatcherInfoPackage.NAME, identity)
                .forEach(subscription -> subscription.end(EndReason.NORESOURCE));
        deactivate(identity);
    }

    @Override
    public void terminated(waypost.hss.Subscription user, Reason reason) {
        for (PublicIdentity identity : user.identities()) {
            if (reason == Reason.DELETED || reason == Reason.BARRED) {
                released(identity.id().text());
            } else {
                deactivate(identity.id().text());
            }
        }
    }

    private void deactivate(String watcher) {
        notifier.subscriptionsOf(watcher).forEach(subscription -> subscription.end(EndReason.DEACTIVATED));
    }

    /** Rules judge a watcher by all their identities, so one with others than before must subscribe again. */
    @Override
    public void profileChanged(waypost.hss.Subscription user) {
        Set<String> held = user.usableIds().stream().map(id -> keyOf(id.text())).collect(Collectors.toSet());
        for (PublicIdentity identity : user.identities()) {
            for (Subscription subscription :
                    notifier.subscriptionsOf(identity.id().text())) {
                if (subscription.terms().detail().isEmpty()) {
                    // No rule admitted it, as none does a subscription to one's own mailbox.
                    continue;
                }
                Requester watcher = Requester.readFrom(Interest.storedWith(subscription));
                boolean isCurrent = watcher.isAnonymous()
                        ? !identity.barred()
                        : watcher.identities().stream()
                                .map(this::keyOf)
                                .collect(Collectors.toSet())
                                .equals(held);
                if (!isCurrent) {
                    subscription.end(EndReason.DEACTIVATED);
                }
            }
            presentities.turnAway(identity.id().text(), entity -> identity.barred() || !held.contains(keyOf(entity)));
        }
    }

    /** The same for every spelling of an identity. */
    private String keyOf(String uri) {
        PublicId id = identities.of(Uri.parse(uri));
        return Objects.requireNonNullElse(identities.numberKey(id), id.text());
    }
}
