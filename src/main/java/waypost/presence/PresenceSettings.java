package waypost.presence;

/** Settings of this package. */
public final class PresenceSettings {
    private PresenceSettings() {}
}
