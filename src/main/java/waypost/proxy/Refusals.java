package waypost.proxy;

import java.util.concurrent.CompletionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Refusal;
import waypost.sip.SipSyntaxException;

/** Turns whatever a role throws into a refusal. */
final class Refusals {
    private static final Logger LOG = LoggerFactory.getLogger(Refusals.class);

    private Refusals() {}

    static Refusal of(Throwable thrown, RoleName role) {
        Throwable cause =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof Refusal refusal) {
            return refusal;
        }
        if (cause instanceof SipSyntaxException) {
            return new Refusal(400, "malformed-message", String.valueOf(cause.getMessage()));
        }
        LOG.error("The {} failed", role.title(), cause);
        return new Refusal(
                500, "internal-error", "The " + role.title() + " failed with " + cause + "; its log has more.");
    }
}
