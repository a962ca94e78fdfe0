package waypost.relay;

import java.util.concurrent.CompletionException;

/** A command that the relay refused or did not answer. The message is a clause, such as "did not answer". */
final class RelayException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final boolean wasAnswered;

    RelayException(String what, boolean wasAnswered) {
        super(what, null, false, false);
        this.wasAnswered = wasAnswered;
    }

    /** The failure of a future that a command began. Any other failure goes on as it is. */
    static RelayException in(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof RelayException known) {
            return known;
        }
        throw new CompletionException(cause);
    }

    boolean wasAnswered() {
        return wasAnswered;
    }
}
