package waypost.provisioning;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.hss.Wildcard;

/** Adds up what an import will need at its peak, so that one which would end the node is refused before it stores. */
final class HeapBudget {
    /** The rest is for calls, and for the collector to work in. */
    private static final double USABLE_SHARE = 0.75;

    private static final int BYTES_PER_SUBSCRIBER = 1200;
    private static final int BYTES_PER_IDENTITY = 400;
    private static final int BYTES_PER_CHARACTER = 8;
    private static final int BYTES_PER_PATTERN_CHARACTER = 30;
    /** A pattern is compiled with each {n} written out. */
    private static final int BYTES_PER_REPEAT = 100_000;

    private final Runtime runtime = Runtime.getRuntime();
    private long room = room();
    private boolean hasCollected;
    private long needed;

    /** Counts a subscriber, but not their filter criteria, which others may share. */
    void add(Subscribers.Entry entry) {
        SubscriberDraft draft = entry.draft();
        List<String> ids = Stream.of(draft.publicIds(), draft.barredIds())
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .toList();
        long characters = Stream.concat(
                        ids.stream(),
                        Stream.of(
                                entry.privateId(),
                                draft.password(),
                                draft.k(),
                                draft.opc(),
                                draft.op(),
                                draft.amf(),
                                draft.media(),
                                draft.applicationServer()))
                .filter(Objects::nonNull)
                .mapToLong(String::length)
                .sum();
        long numbers = Stream.of(draft.capabilities(), draft.optionalCapabilities())
                .filter(Objects::nonNull)
                .mapToLong(List::size)
                .sum();
        add(BYTES_PER_SUBSCRIBER
                + BYTES_PER_IDENTITY * (long) ids.size()
                + BYTES_PER_CHARACTER * (characters + 8 * numbers));
        ids.stream().filter(Wildcard::isIn).forEach(this::addPatterns);
    }

    /** Counts a text whose regular expressions will be compiled. */
    void addPatterns(String text) {
        add(BYTES_PER_PATTERN_CHARACTER * (long) text.length()
                + BYTES_PER_REPEAT * text.chars().filter(c -> c == '{').count());
    }

    /** Counts what a reader must keep to go on at all, and stops it if that is too much. */
    void hold(long bytes) {
        add(bytes);
        if (isExceeded()) {
            throw refusal();
        }
    }

    boolean isExceeded() {
        return needed > room;
    }

    BadInput refusal() {
        return new BadInput(
                0,
                "",
                "Importing this file needs at least " + (needed >> 20) + " MB of heap, and the node can spare "
                        + (Math.max(room, 0) >> 20) + " MB of its " + (runtime.maxMemory() >> 20)
                        + " MB. Import it in parts, or start the node with a larger -Xmx in JAVA_OPTS.");
    }

    private void add(long bytes) {
        needed += bytes;
        if (isExceeded() && !hasCollected) {
            // What counted as used may have been garbage.
            hasCollected = true;
            runtime.gc();
            room = Math.max(room, room());
        }
    }

    private long room() {
        return (long) (runtime.maxMemory() * USABLE_SHARE) - (runtime.totalMemory() - runtime.freeMemory());
    }
}
