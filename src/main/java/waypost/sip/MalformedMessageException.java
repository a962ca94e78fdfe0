package waypost.sip;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A message that cannot be accepted, with as much of it as a reply needs. */
public final class MalformedMessageException extends Exception {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient @Nullable SipRequest readable;

    MalformedMessageException(int status, String cause, @Nullable SipRequest readable) {
        super(cause, null, false, false);
        this.status = status;
        this.readable = readable;
    }

    public String why() {
        return Objects.requireNonNull(getMessage());
    }

    /** The headers that could be read, or null if this was not a request. */
    public @Nullable SipRequest readable() {
        return readable;
    }

    /** The error to send back, or null where none is possible: for a response, an ACK, or a request with no Via. */
    public @Nullable SipResponse reply() {
        if (readable == null || readable.is(Methods.ACK) || !readable.has(HeaderNames.VIA)) {
            return null;
        }
        return readable.response(status).withWarning(why());
    }
}
