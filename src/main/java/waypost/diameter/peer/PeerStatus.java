package waypost.diameter.peer;

import java.time.Instant;

/**
 * A peer as the console shows it.
 *
 * @param address where it is, or may come from
 * @param product its Product-Name; empty until it has been open
 * @param problem why it is not open, as a sentence; empty if it is
 * @param since when it last opened or closed
 */
public record PeerStatus(String name, String address, State state, String product, String problem, Instant since) {
    /** Whether requests go to it. */
    public enum State {
        OPEN,
        /** Connected, but silent since a request timed out. It is tried last. */
        SUSPECT,
        CLOSED
    }
}
