package waypost.admin.service;

import java.util.Optional;
import waypost.admin.http.Problem;
import waypost.identity.PublicId;
import waypost.mmtel.CallServices;
import waypost.mmtel.CallSettings;

/** Users' call services, on a node that may have no part in them. */
public record CallServiceAdmin(Optional<CallServices> services) {
    public static final CallServiceAdmin ABSENT = new CallServiceAdmin(Optional.empty());

    public CallSettings of(String publicId) {
        return Problem.unlessValid(() -> present().of(publicId));
    }

    /** Empty if this node has no call services, or does not know the identity. */
    public Optional<CallSettings> find(String publicId) {
        return services.flatMap(present -> present.find(new PublicId(publicId)));
    }

    public CallSettings change(Actions actions, String publicId, CallSettings wanted) {
        CallSettings changed = Problem.unlessValid(() -> present().change(publicId, wanted));
        actions.record("Changed the call services of " + publicId);
        return changed;
    }

    public void reset(Actions actions, String publicId) {
        if (Problem.unlessValid(() -> present().reset(publicId))) {
            actions.record("Reset the call services of " + publicId);
        }
    }

    private CallServices present() {
        return services.orElseThrow(() -> new Problem(404, "This node runs no call services. Ask a node that does."));
    }
}
