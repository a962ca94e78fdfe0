package waypost.dialog;

import org.jspecify.annotations.Nullable;
import waypost.proxy.Destination;
import waypost.sip.SipRequest;

/** What a role that stands next to the served party adds to a leg. */
public interface Attendant {
    /** The flow that takes the network's BYE to the served party, or null if it cannot be reached. */
    @Nullable
    Destination destination();

    /** What the role seals into its entry, for a request that comes without that. */
    default String note() {
        return "";
    }

    /** The network's BYE as the served party may see it. */
    default SipRequest shown(SipRequest bye) {
        return bye;
    }

    /** The network ended one of the leg's calls, so no BYE will pass through the role. */
    void onReleased();

    /** The request failed, or the last of its dialogs ended. */
    void onOver();
}
