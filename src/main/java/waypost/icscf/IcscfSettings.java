package waypost.icscf;

/** Settings of this package. */
public final class IcscfSettings {
    private IcscfSettings() {}
}
