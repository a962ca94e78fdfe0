package waypost.trace;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/**
 * Recordings grouped by outcome, oldest first. Room is made on the fullest shelf, so neither good calls nor a flood of
 * one failure push out a rare one, or a call that is still ringing.
 */
final class Shelves {
    private final Map<Integer, Shelf> byOutcome = new HashMap<>();
    private long bytes;

    private static final class Shelf {
        final Set<Recording> recordings = new LinkedHashSet<>();
        long bytes;
    }

    long bytes() {
        return bytes;
    }

    void put(Recording recording) {
        shelf(recording.outcome()).recordings.add(recording);
        grow(recording.outcome(), recording.bytes);
    }

    void remove(Recording recording, int outcome) {
        shelf(outcome).recordings.remove(recording);
        grow(outcome, -recording.bytes);
    }

    void grow(int outcome, long more) {
        shelf(outcome).bytes += more;
        bytes += more;
    }

    Recording evict() {
        Shelf fullest = Collections.max(byOutcome.values(), Comparator.comparingLong(shelf -> shelf.bytes));
        Recording oldest = fullest.recordings.iterator().next();
        remove(oldest, oldest.outcome());
        return oldest;
    }

    private Shelf shelf(int outcome) {
        return byOutcome.computeIfAbsent(outcome, unused -> new Shelf());
    }
}
