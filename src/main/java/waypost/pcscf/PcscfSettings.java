package waypost.pcscf;

/** Settings of this package. */
public final class PcscfSettings {
    private PcscfSettings() {}
}
