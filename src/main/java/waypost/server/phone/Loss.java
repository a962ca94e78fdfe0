package waypost.server.phone;

import java.util.Random;

/** Drops and duplicates datagrams, by a seeded sequence of draws. */
public final class Loss {
    private final Random random;
    private final double dropped;
    private final double duplicated;
    private int drops;

    /** The shares are between 0 and 1, and apply to each direction. */
    public Loss(long seed, double dropped, double duplicated) {
        this.random = new Random(seed);
        this.dropped = dropped;
        this.duplicated = duplicated;
    }

    /** How many datagrams were dropped so far. */
    public synchronized int drops() {
        return drops;
    }

    /** How many copies of the next datagram get through. */
    synchronized int copies() {
        double draw = random.nextDouble();
        if (draw < dropped) {
            drops++;
            return 0;
        }
        return draw < dropped + duplicated ? 2 : 1;
    }
}
