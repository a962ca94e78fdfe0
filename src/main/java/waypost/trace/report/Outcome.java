package waypost.trace.report;

/** How the request that a call is about has ended. */
public enum Outcome {
    SUCCEEDED,
    FAILED,
    /** It got 401 or 407, and has not been sent again. */
    CHALLENGED,
    PENDING;

    static Outcome of(int status) {
        if (status < 200) {
            return PENDING;
        }
        return status < 300 ? SUCCEEDED : isChallenge(status) ? CHALLENGED : FAILED;
    }

    static boolean isChallenge(int status) {
        return status == 401 || status == 407;
    }
}
