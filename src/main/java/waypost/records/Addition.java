package waypost.records;

import waypost.net.Cause;

/** What is learned of a call after its record was stored, or on another node than the one that stored it. */
sealed interface Addition {
    long at();

    record End(long dialog, long at) implements Addition {}

    /** The cause of a failure, for a record that could only say which node refused. */
    record Explanation(long transaction, long at, int status, Cause cause) implements Addition {}
}
