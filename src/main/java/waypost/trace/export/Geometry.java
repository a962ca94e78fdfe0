package waypost.trace.export;

/**
 * The horizontal measures of a drawn ladder, in pixels.
 *
 * @param pitch from one lane to the next
 * @param isNarrow for a phone's screen, where lanes have no address, rows no time, and the arrows of a row one label
 */
record Geometry(int width, int firstLane, int pitch, boolean isNarrow) {
    private static final int TIMES = 56;
    private static final int WIDE_PITCH = 132;
    private static final int LEAST_WIDTH = 600;
    private static final int PHONE_WIDTH = 340;
    private static final int LEAST_PITCH = 48;
    private static final int MARGIN = 4;

    static Geometry wide(int lanes) {
        int firstLane = TIMES + WIDE_PITCH / 2 - 12;
        return new Geometry(
                Math.max(LEAST_WIDTH, firstLane + WIDE_PITCH * lanes - WIDE_PITCH / 2 + MARGIN),
                firstLane,
                WIDE_PITCH,
                false);
    }

    static Geometry narrow(int lanes) {
        int pitch = Math.max(LEAST_PITCH, (PHONE_WIDTH - MARGIN) / lanes);
        return new Geometry(Math.max(PHONE_WIDTH, pitch * lanes + MARGIN), (pitch + MARGIN) / 2, pitch, true);
    }

    int x(int column) {
        return firstLane + pitch * column;
    }

    int headingWidth() {
        return pitch - (isNarrow ? 2 : 8);
    }

    /** The left edge of something of this width, centred on {@code middle} as far as the sheet allows. */
    int leftOf(int span, int middle) {
        return Math.max(isNarrow ? MARGIN : TIMES + MARGIN, Math.min(middle - span / 2, width - span - MARGIN));
    }
}
