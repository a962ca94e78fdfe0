package waypost.thig;

/** Which way a message crosses the border. */
enum Direction {
    INWARD,
    OUTWARD;

    Direction opposite() {
        return this == INWARD ? OUTWARD : INWARD;
    }
}
