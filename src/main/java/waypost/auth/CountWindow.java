package waypost.auth;

/** The counts seen with one nonce. A sliding window lets requests overtake each other, as parallel HTTP ones do. */
final class CountWindow {
    private long highest;
    private long seen;

    /** Whether the count is new. */
    boolean admit(long count) {
        if (count > highest) {
            seen = count - highest >= Long.SIZE ? 0 : seen << (count - highest);
            highest = count;
        }
        long bit = 1L << (highest - count);
        if (highest - count >= Long.SIZE || (seen & bit) != 0) {
            return false;
        }
        seen |= bit;
        return true;
    }
}
