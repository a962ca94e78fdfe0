package waypost.admin;

/** Settings of this package. */
public final class AdminSettings {
    private AdminSettings() {}
}
