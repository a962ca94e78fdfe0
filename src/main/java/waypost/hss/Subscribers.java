package waypost.hss;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import org.hibernate.StatelessSession;
import waypost.identity.PublicId;

/**
 * Provisioning. Changes block until they are on disk, so keep them off the SIP thread. They throw {@link
 * InvalidSubscriberException}, or a {@link Refusal} of 503 while the database is down. Reads come from memory.
 */
public interface Subscribers {
    /** One page of a search, in the order of private identities. */
    record Page(List<Subscriber> items, int total) {}

    /**
     * One subscriber of a batch.
     *
     * @param needsSecret false if its source cannot hold secrets, so that it may be created without one
     */
    record Entry(String privateId, SubscriberDraft draft, boolean needsSecret) {}

    /** What came of a batch. The faults are by index in it; if there are any, nothing was stored. */
    record Outcome(int created, int replaced, SortedMap<Integer, InvalidSubscriberException> faults) {}

    /** Creates or replaces a subscriber, and says whether it was created. */
    boolean put(String privateId, SubscriberDraft draft);

    /**
     * Creates or replaces all of them, or none. Unlike {@link #put}, it keeps every stored part that a draft leaves null.
     *
     * @param progress takes the number written so far
     */
    Outcome putAll(List<Entry> entries, boolean dryRun, IntConsumer progress);

    Optional<Subscriber> get(String privateId);

    /** The subscriber that has this public identity. */
    Optional<Subscriber> owner(PublicId id);

    /** Deletes a subscriber and ends their registration; false if there is none. */
    boolean delete(String privateId);

    /** Bars a subscriber, which ends their registration, or lifts the bar; false if there is none. */
    boolean bar(String privateId, boolean barred);

    /**
     * Asks to hear of identities that leave their subscriber, by deletion or by an edit, so that nothing of theirs
     * passes to the next holder. The listener runs on the node that makes the change, inside its transaction on the
     * main database. Call it at start-up.
     */
    void onRelease(BiConsumer<StatelessSession, List<PublicId>> listener);

    /** Finds text in any identity, in any letter case, or a number in any form. Empty text finds all. */
    Page search(String text, int offset, int limit);

    int count();

    /** The Cx XML of each shared set of filter criteria, by the id that profiles name in {@code SharedIFCSetID}. */
    SortedMap<Integer, String> sharedSets();

    void putSharedSet(int id, String xml);

    /** False if there is none. A set that a profile still names is refused. */
    boolean deleteSharedSet(int id);
}
