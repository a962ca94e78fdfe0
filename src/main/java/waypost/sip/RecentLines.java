package waypost.sip;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Header lines that were parsed lately. Most lines of a message were in an earlier one of its call, so they are parsed
 * and held in memory once. Entries are immutable, so threads may race for a slot.
 */
final class RecentLines {
    private static final int SLOT_BITS = 11;
    private static final int LONGEST = 512;
    private static final int MOST_PARTS = 24;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final @Nullable Entry[] SLOTS = new Entry[1 << SLOT_BITS];

    /** Rules out nearly every miss without a look at the entry, which has seldom stayed in the processor's cache. */
    private static final int[] HASHES = new int[1 << SLOT_BITS];

    private static final class Entry {
        final byte[] text;
        final List<Header> headers;

        Entry(byte[] text, List<Header> headers) {
            this.text = text;
            this.headers = headers;
        }
    }

    private RecentLines() {}

    static int hashOf(byte[] bytes, int start, int end) {
        long hash = (long) end - start;
        for (int i = start; i + Long.BYTES <= end; i += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ (long) WORDS.get(bytes, i)) * GOLDEN_RATIO, Integer.SIZE);
        }
        long tail = end - start < Long.BYTES ? 0 : (long) WORDS.get(bytes, end - Long.BYTES);
        return (int) (((hash + tail) * GOLDEN_RATIO) >>> Integer.SIZE);
    }

    /** What exactly these bytes were parsed to, if that is still known. */
    static @Nullable List<Header> find(int hash, byte[] bytes, int start, int end) {
        int slot = slotOf(hash);
        Entry entry = HASHES[slot] == hash ? SLOTS[slot] : null;
        return entry != null && Arrays.equals(entry.text, 0, entry.text.length, bytes, start, end)
                ? entry.headers
                : null;
    }

    static void keep(int hash, byte[] bytes, int start, int end, List<Header> headers) {
        int parts = 0;
        for (Header header : headers) {
            parts += 1 + header.separators();
        }
        if (end - start <= LONGEST && parts <= MOST_PARTS) {
            HASHES[slotOf(hash)] = hash;
            SLOTS[slotOf(hash)] = new Entry(Arrays.copyOfRange(bytes, start, end), headers);
        }
    }

    private static int slotOf(int hash) {
        return hash >>> (Integer.SIZE - SLOT_BITS);
    }
}
