package waypost.hss;

/** Settings of this package. */
public final class HssSettings {
    private HssSettings() {}
}
