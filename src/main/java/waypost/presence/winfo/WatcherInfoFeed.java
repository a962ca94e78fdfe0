package waypost.presence.winfo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.events.Feed;
import waypost.events.Subscription;
import waypost.presence.state.Presentity;
import waypost.presence.state.Roster;
import waypost.presence.state.Watcher;
import waypost.presence.users.Interest;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The documents of one watcher info subscription: the full list, and then only the watchers that changed. */
final class WatcherInfoFeed implements Feed {
    static final String MEDIA_TYPE = "application/watcherinfo+xml";

    private static final String NAMESPACE = "urn:ietf:params:xml:ns:watcherinfo";
    /** What does not fit into one datagram follows in partial documents. */
    private static final int MOST_BYTES = 40_000;

    private final Subscription subscription;
    private final Roster roster;
    private final Interest interest;
    private final boolean isOwner;
    private final Clock clock;
    private final Consumer<Watcher> listener = this::watcherChanged;
    private final Map<String, Watcher> untold = new LinkedHashMap<>();

    WatcherInfoFeed(Subscription subscription, Presentity presentity, Interest interest, Clock clock) {
        this.subscription = subscription;
        this.roster = presentity.roster();
        this.interest = interest;
        this.isOwner = interest.watcher().is(presentity.key());
        this.clock = clock;
        roster.listen(listener);
    }

    @Override
    public @Nullable Content next(long version, boolean full) {
        if (full) {
            untold.clear();
            roster.all().stream().filter(this::maySee).forEach(watcher -> untold.put(watcher.id(), watcher));
        } else if (untold.isEmpty()) {
            return null;
        }
        XmlElement root = XmlElement.of(NAMESPACE, "watcherinfo")
                .with("version", Long.toString(version))
                .with("state", full ? "full" : "partial");
        XmlElement list = root.newChild("watcher-list")
                .with("resource", interest.entity())
                .with("package", "presence")
                .addAll(takeUntold());
        return new Content(MEDIA_TYPE, XmlWriter.document(root.add(list)));
    }

    @Override
    public void ended(EndReason reason) {
        roster.ignore(listener);
    }

    @Override
    public void moved() {
        roster.ignore(listener);
    }

    private void watcherChanged(Watcher watcher) {
        if (maySee(watcher)) {
            untold.put(watcher.id(), watcher);
            subscription.changed();
        }
    }

    private boolean maySee(Watcher watcher) {
        return isOwner || watcher.who().isSameAs(interest.watcher());
    }

    private List<XmlElement> takeUntold() {
        List<XmlElement> taken = new ArrayList<>();
        Iterator<Watcher> rest = untold.values().iterator();
        int size = 0;
        while (rest.hasNext() && size < MOST_BYTES) {
            XmlElement element = element(rest.next());
            rest.remove();
            taken.add(element);
            size += XmlWriter.fragment(element, Map.of("", NAMESPACE)).getBytes(UTF_8).length;
        }
        if (!untold.isEmpty()) {
            subscription.changed();
        }
        return taken;
    }

    private XmlElement element(Watcher watcher) {
        String name = watcher.who().displayName();
        long seconds =
                Math.max(0, Duration.between(watcher.since(), clock.instant()).toSeconds());
        return XmlElement.of(NAMESPACE, "watcher")
                .with("id", watcher.id())
                .with("status", Values.spelling(watcher.status()))
                .with("event", Values.spelling(watcher.event()))
                .with("display-name", name.isEmpty() ? null : name)
                .with("duration-subscribed", Long.toString(seconds))
                .withText(watcher.who().uri());
    }
}
