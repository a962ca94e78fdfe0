package waypost.pcscf;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import waypost.dialog.Dialogs;
import waypost.net.Scheduler;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;

/** Ends the calls of a phone whose registration has ended (TS 24.229 5.2.5 and 5.2.8.1). */
record CallReleaser(Registry registry, Dialogs dialogs, Scheduler scheduler) implements Registry.Listener {
    /** The end of an old Contact may be heard before the 200 that grants the new one. */
    private static final Duration PATIENCE = Duration.ofMillis(250);

    @Override
    public void onRegistered(Registration registration, @Nullable Registration replaced) {}

    /** A phone that only changed its Contact is still registered over the same flow, and keeps its calls. */
    @Override
    public void onEnded(Registration ended, String why) {
        scheduler.after(PATIENCE, () -> {
            if (registry.get(ended.id()) == null
                    && registry.find(ended.flow(), ended.addressOfRecord()).stream()
                            .noneMatch(other -> other.isEmergency() == ended.isEmergency())) {
                dialogs.release(ended.id(), why);
            }
        });
    }
}
