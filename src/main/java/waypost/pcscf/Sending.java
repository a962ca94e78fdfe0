package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.net.Flow;
import waypost.pcscf.registration.Registration;

/**
 * Whose a request may be.
 *
 * @param flow the flow whose registrations it may use
 * @param only the one of them that a password vouched for, since others may share the flow; or null for any
 */
record Sending(Flow flow, @Nullable Registration only) {

    boolean allows(Registration registration) {
        return only == null || only.id().equals(registration.id());
    }
}
