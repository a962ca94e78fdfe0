package waypost.pcscf;

import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;

/** Ends the calls of a phone whose registration has ended (TS 24.229 5.2.5 and 5.2.8.1). */
record CallReleaser(Registry registry, Dialogs dialogs) implements Registry.Listener {
    @Override
    public void onRegistered(Registration registration, @Nullable Registration replaced) {}

    /** A phone that only changed its Contact is still registered over the same flow, and keeps its calls. */
    @Override
    public void onEnded(Registration registration, String why) {
        if (registry.find(registration.flow(), registration.addressOfRecord()).isEmpty()) {
            dialogs.release(registration.id(), why);
        }
    }
}
