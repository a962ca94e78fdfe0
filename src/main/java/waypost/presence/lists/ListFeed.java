package waypost.presence.lists;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Content;
import waypost.events.EndReason;
import waypost.events.Feed;
import waypost.events.Futures;
import waypost.events.Subscription;
import waypost.net.Scheduler;
import waypost.sip.SipRequest;

/** The documents of one subscription to a list: every member at first, and then those that changed. */
final class ListFeed implements Feed {
    private static final Logger LOG = LoggerFactory.getLogger(ListFeed.class);
    private static final Duration RETRY = Duration.ofSeconds(5);
    /** What does not fit into one datagram follows in further NOTIFYs. */
    private static final int MOST_BYTES = 52_000;

    private static final int BYTES_PER_LISTING = 20;

    /** Finds the source of a member's state, which calls back when that changes. */
    interface Finder {
        CompletableFuture<Member> find(Entry entry, Runnable onChange);
    }

    private static final class Slot {
        Entry entry;

        @Nullable
        Member member;

        @Nullable
        MemberState told;

        Slot(Entry entry) {
            this.entry = entry;
        }
    }

    private final Subscription subscription;
    private final String listUri;
    private final Dialect dialect;
    private final String domain;
    private final Finder finder;
    private final Scheduler scheduler;
    private final Map<String, Slot> slots = new LinkedHashMap<>();
    private final Set<Slot> untold = new LinkedHashSet<>();
    private final Queue<Slot> unfound = new ArrayDeque<>();
    private final CompletableFuture<Feed> ready = new CompletableFuture<>();
    private Runnable onClose = () -> {};
    private boolean membersChanged;
    private boolean finding;
    private boolean isClosed;

    ListFeed(Subscription subscription, ListInterest list, String domain, Finder finder, Scheduler scheduler) {
        this.subscription = subscription;
        this.listUri = list.interest().entity();
        this.dialect = list.dialect();
        this.domain = domain;
        this.finder = finder;
        this.scheduler = scheduler;
    }

    /** Completes once each of the first members has been looked for. */
    CompletableFuture<Feed> ready() {
        return ready;
    }

    boolean isClosed() {
        return isClosed;
    }

    void onClose(Runnable action) {
        onClose = action;
    }

    void setMembers(List<Entry> entries) {
        if (ready.isDone()
                && entries.equals(
                        slots.values().stream().map(slot -> slot.entry).toList())) {
            return;
        }
        Map<String, Slot> gone = new HashMap<>(slots);
        slots.clear();
        for (Entry entry : entries) {
            Slot slot = gone.remove(entry.uri());
            if (slot == null) {
                slot = new Slot(entry);
                unfound.add(slot);
            }
            slot.entry = entry;
            slots.put(entry.uri(), slot);
        }
        release(gone.values(), member -> member.end(EndReason.TIMEOUT));
        membersChanged = true;
        if (!finding) {
            findNext();
        }
    }

    /** One at a time, so that a long list does not crowd other users out of the database. */
    private void findNext() {
        Slot slot = unfound.poll();
        finding = slot != null;
        if (slot == null) {
            ready.complete(this);
            subscription.changed();
            return;
        }
        Futures.whenDone(
                finder.find(slot.entry, () -> changed(slot)),
                scheduler,
                member -> {
                    found(slot, member);
                    scheduler.execute(this::findNext);
                },
                failure -> {
                    LOG.debug("{} will be looked for again", slot.entry.uri(), failure);
                    scheduler.after(RETRY, () -> findAgain(slot));
                    scheduler.execute(this::findNext);
                });
    }

    private void found(Slot slot, Member member) {
        if (isListed(slot)) {
            slot.member = member;
            // Its document is written now, in a slice of its own, so that the first NOTIFY need not write them all.
            member.state();
            untold.add(slot);
        } else {
            member.end(EndReason.TIMEOUT);
        }
    }

    private void findAgain(Slot slot) {
        if (isListed(slot) && unfound.add(slot) && !finding) {
            findNext();
        }
    }

    private boolean isListed(Slot slot) {
        return slot.equals(slots.get(slot.entry.uri()));
    }

    private void changed(Slot slot) {
        untold.add(slot);
        subscription.changed();
    }

    @Override
    public @Nullable Content next(long version, boolean fullWanted) {
        boolean full = fullWanted || (membersChanged && !finding);
        Rlmi rlmi = new Rlmi(domain, dialect);
        List<Slot> candidates = List.copyOf(full ? slots.values() : untold);
        int room = MOST_BYTES
                - (full
                        ? candidates.stream()
                                .mapToInt(slot -> slot.entry.uri().length() + BYTES_PER_LISTING)
                                .sum()
                        : 0);
        boolean hasNews = full;
        membersChanged &= !full;
        untold.clear();
        for (Slot slot : candidates) {
            MemberState state = slot.member == null ? null : slot.member.state();
            if (!full && Objects.equals(state, slot.told)) {
                continue;
            }
            if (hasNews && state != null && rlmi.size() + state.size() > room) {
                state = null;
                changed(slot);
            }
            if (full || state != null) {
                rlmi.add(slot.entry, state);
                slot.told = state;
                hasNews = true;
            }
        }
        return hasNews ? rlmi.build(listUri, version, full) : null;
    }

    @Override
    public SipRequest adapt(SipRequest notify) {
        return dialect.spell(notify);
    }

    @Override
    public void ended(EndReason reason) {
        close(member -> member.end(EndReason.TIMEOUT));
    }

    @Override
    public void moved() {
        close(Member::detach);
    }

    private void close(Consumer<Member> action) {
        isClosed = true;
        onClose.run();
        List<Slot> all = List.copyOf(slots.values());
        slots.clear();
        release(all, action);
    }

    private void release(Collection<Slot> leaving, Consumer<Member> action) {
        unfound.removeAll(Set.copyOf(leaving));
        for (Slot slot : leaving) {
            if (slot.member != null) {
                action.accept(slot.member);
            }
            untold.remove(slot);
        }
    }
}
