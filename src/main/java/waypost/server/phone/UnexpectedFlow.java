package waypost.server.phone;

/** A phone did not get what the flow expects. The message lists what it did send and get. */
public final class UnexpectedFlow extends AssertionError {
    private static final long serialVersionUID = 1L;

    UnexpectedFlow(String message) {
        super(message);
    }
}
