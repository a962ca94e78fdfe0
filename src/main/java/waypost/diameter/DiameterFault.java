package waypost.diameter;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.net.Refusal;

/** What is wrong with a message. Thrown while a request is handled, it becomes the answer (RFC 6733 7). */
public final class DiameterFault extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Result result;
    private final transient Cause failure;
    private final transient @Nullable Avp failed;

    private DiameterFault(Result result, Cause failure, @Nullable Avp failed) {
        super(failure.sentence(), null, false, false);
        this.result = result;
        this.failure = failure;
        this.failed = failed;
    }

    public DiameterFault(Result result, Cause failure) {
        this(result, failure, null);
    }

    public DiameterFault(Result result, String sentence, @Nullable Avp failed) {
        this(result, Cause.of("diameter-request-refused", sentence), failed);
    }

    public DiameterFault(Result result, String sentence) {
        this(result, sentence, null);
    }

    /** A refusal that has no result of its own. One that will pass, such as a database's, sends the peer elsewhere. */
    public static DiameterFault of(Refusal refusal) {
        return new DiameterFault(
                refusal.status() == 503 ? Result.TOO_BUSY : Result.UNABLE_TO_COMPLY, refusal.failure());
    }

    public Result result() {
        return result;
    }

    public String sentence() {
        return failure.sentence();
    }

    public Cause failure() {
        return failure;
    }

    /** The body of the answer. */
    public List<Avp> avps() {
        Avp message = Base.ERROR_MESSAGE.of(sentence());
        return failed == null
                ? List.of(result.avp(), message)
                : List.of(result.avp(), message, Base.FAILED_AVP.of(failed));
    }
}
