package waypost.scscf;

/** Settings of this package. */
public final class ScscfSettings {
    private ScscfSettings() {}
}
