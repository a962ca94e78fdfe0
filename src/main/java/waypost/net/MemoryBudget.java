package waypost.net;

import java.util.HashMap;
import java.util.Map;

/**
 * A share of the heap for one kind of state, with what each holder has of it. Once it is spent, the holders of much are
 * refused. The others may go a quarter further, so that one sender cannot shut out the rest. Use it on one thread.
 *
 * @param <K> who is charged, such as an address or a subscriber
 */
public final class MemoryBudget<K> {
    private static final int SMALL_SHARE = 100;

    private final long capacity;
    private final Map<K, Long> held = new HashMap<>();
    private long total;

    public MemoryBudget(long capacity) {
        this.capacity = capacity;
    }

    /** The bytes in one of so many equal parts of the largest heap. */
    public static long partOfHeap(int parts) {
        return Runtime.getRuntime().maxMemory() / parts;
    }

    public void charge(K holder, long bytes) {
        if (bytes == 0) {
            return;
        }
        total += bytes;
        held.merge(holder, bytes, (before, more) -> before + more == 0 ? null : before + more);
    }

    public void release(K holder, long bytes) {
        charge(holder, -bytes);
    }

    public boolean hasRoomFor(K holder) {
        return total < capacity || (!isOverdrawn() && !holdsMuch(holder));
    }

    /** Whether the quarter beyond the capacity is spent too. */
    public boolean isOverdrawn() {
        return total >= capacity + capacity / 4;
    }

    public boolean holdsMuch(K holder) {
        return held.getOrDefault(holder, 0L) >= capacity / SMALL_SHARE;
    }
}
