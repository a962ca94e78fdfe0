package waypost.transport;

/**
 * The bytes that all connections together hold of unfinished messages, and of what their other ends have not read.
 * Once that is much, a connection that needs more than a usual message's room is closed.
 */
final class ConnectionBuffers {
    private static final int USUAL = 8 << 10;

    private final long capacity;
    private long total;

    ConnectionBuffers(long capacity) {
        this.capacity = capacity;
    }

    void change(long bytes) {
        total += bytes;
    }

    boolean allows(long heldByOneConnection) {
        return total <= capacity || heldByOneConnection <= USUAL;
    }
}
