package waypost.net;

import java.util.List;
import java.util.stream.Stream;
import waypost.sip.Header;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * Ends the handling of a request with an error. Thrown from a role, or from a future that a role awaits, it is answered
 * and traced for that role.
 */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;
    private final transient Cause failure;
    private final transient List<Header> headers;

    public Refusal(int status, Cause cause) {
        this(status, cause, List.of());
    }

    public Refusal(int status, String code, String sentence) {
        this(status, Cause.of(code, sentence));
    }

    private Refusal(int status, Cause cause, List<Header> headers) {
        super(cause.sentence(), null, false, false);
        this.status = status;
        this.failure = cause;
        this.headers = headers;
    }

    /** The same refusal, with one more header in its response. */
    public Refusal with(String name, String value) {
        return new Refusal(
                status,
                failure,
                Stream.concat(headers.stream(), Stream.of(new Header(name, value)))
                        .toList());
    }

    public int status() {
        return status;
    }

    public Cause failure() {
        return failure;
    }

    /** The response. Its Warning carries only the cause's code: the sentence may say more than a stranger should read. */
    public SipResponse responseTo(SipRequest request) {
        SipResponse response =
                request.response(status).withWarning(status == 400 ? failure.sentence() : failure.title());
        for (Header header : headers) {
            response = response.append(header.name(), header.value());
        }
        return response;
    }
}
