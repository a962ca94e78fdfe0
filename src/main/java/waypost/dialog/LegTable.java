package waypost.dialog;

import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.net.MemoryBudget;

/** A role's living legs, by id, by owner and by when they next need looking at. */
final class LegTable {
    /** The owner and the bytes are those that the budget was charged with. */
    private record Due(long at, Leg leg, String owner, long bytes) {}

    private static final int MOST_REMEMBERED = 100_000;
    private static final int USUAL_DIALOG_BYTES = 4096;

    private final Set<String> endedAfterAdoption = new LinkedHashSet<>();
    private final MemoryBudget<String> memory;
    private final Seals seals;
    private final Lifetimes lifetimes;
    private final Map<String, Due> byId = new HashMap<>();
    private final Map<String, Set<Leg>> byOwner = new HashMap<>();
    private final TreeSet<Due> byDeadline = new TreeSet<>(
            Comparator.comparingLong(Due::at).thenComparing(due -> due.leg().id()));

    private Consumer<String> onChange = owner -> {};

    LegTable(Seals seals, Lifetimes lifetimes, long memoryBytes) {
        memory = new MemoryBudget<>(memoryBytes);
        this.seals = seals;
        this.lifetimes = lifetimes;
    }

    void onChange(Consumer<String> listener) {
        onChange = listener;
    }

    Seals seals() {
        return seals;
    }

    Lifetimes lifetimes() {
        return lifetimes;
    }

    int size() {
        return byId.size();
    }

    boolean hasMemoryFor(String owner) {
        return memory.hasRoomFor(owner);
    }

    @Nullable
    Leg get(String id) {
        Due due = byId.get(id);
        return due == null ? null : due.leg();
    }

    /** Whether a leg began before a restart or on another node, and is not known to have ended. */
    boolean mayAdopt(String id) {
        return !seals.isOfThisBoot(id) && !endedAfterAdoption.contains(id);
    }

    Stream<Leg> all() {
        return byId.values().stream().map(Due::leg);
    }

    List<Leg> ownedBy(String owner) {
        return List.copyOf(byOwner.getOrDefault(owner, Set.of()));
    }

    List<Leg> ownedBy(String owner, int most) {
        return byOwner.getOrDefault(owner, Set.of()).stream().limit(most).toList();
    }

    /** The leg that is longest overdue, if any is. */
    @Nullable
    Leg overdue(long now) {
        return byDeadline.isEmpty() || byDeadline.first().at() > now
                ? null
                : byDeadline.first().leg();
    }

    /** Files a leg after any change to it: it is added, moved to its new deadline, or removed. */
    void update(Leg leg) {
        Due filed = byId.get(leg.id());
        if (filed != null && !filed.leg().equals(leg)) {
            return;
        }
        if (leg.isAlive() && !outgrowsItsShare(leg, filed)) {
            file(leg, filed);
        } else if (filed != null) {
            byId.remove(leg.id());
            memory.release(filed.owner(), filed.bytes());
            byDeadline.remove(filed);
            disown(leg, leg.owner());
            rememberIfAdopted(leg);
            leg.over();
        }
        onChange.accept(leg.owner());
    }

    /** A response cannot be refused, so a leg that swells once the share is spent is forgotten, and then gets 481. */
    private boolean outgrowsItsShare(Leg leg, @Nullable Due filed) {
        if (!memory.isOverdrawn()) {
            return false;
        }
        long bytes = footprint(leg);
        return bytes - leg.opening().footprint() > USUAL_DIALOG_BYTES && (filed == null || bytes > filed.bytes());
    }

    void reassign(Leg leg, String from, String to) {
        if (leg.equals(get(leg.id()))) {
            disown(leg, from);
            own(leg, to);
            onChange.accept(from);
            onChange.accept(to);
        }
    }

    private void file(Leg leg, @Nullable Due filed) {
        long deadline = leg.deadline();
        long bytes = footprint(leg);
        if (filed == null) {
            own(leg, leg.owner());
        } else if (filed.at() == deadline && filed.bytes() == bytes) {
            return;
        } else {
            byDeadline.remove(filed);
            memory.release(filed.owner(), filed.bytes());
        }
        Due due = new Due(deadline, leg, leg.owner(), bytes);
        memory.charge(due.owner(), bytes);
        byId.put(leg.id(), due);
        byDeadline.add(due);
    }

    private static long footprint(Leg leg) {
        long bytes = leg.opening().footprint();
        for (Dialog dialog : leg.dialogs()) {
            bytes += dialog.end(Party.CALLER).footprint()
                    + dialog.end(Party.CALLEE).footprint();
        }
        return bytes;
    }

    private void rememberIfAdopted(Leg ended) {
        if (ended.opening().isCall() && mayAdopt(ended.id())) {
            endedAfterAdoption.add(ended.id());
            if (endedAfterAdoption.size() > MOST_REMEMBERED) {
                endedAfterAdoption.remove(endedAfterAdoption.iterator().next());
            }
        }
    }

    private void own(Leg leg, String owner) {
        if (!owner.isEmpty()) {
            byOwner.computeIfAbsent(owner, key -> new HashSet<>(2)).add(leg);
        }
    }

    private void disown(Leg leg, String owner) {
        Set<Leg> legs = byOwner.get(owner);
        if (legs != null && legs.remove(leg) && legs.isEmpty()) {
            byOwner.remove(owner);
        }
    }
}
