package waypost.thig;

import java.util.List;
import waypost.config.Setting;
import waypost.config.Values;

/** Settings for topology hiding. */
public final class ThigSettings {
    /** How the network hides its nodes. */
    public enum Mode {
        OFF,
        TOKEN,
        B2BUA
    }

    public static final Setting<Mode> MODE = Setting.choice("thig.mode", Mode.OFF, """
            Topology hiding: off, token (a proxy that encrypts inner route entries) or b2bua (a dialog of its own on
            each side). Give every node of the network the same value; the one that runs the I-CSCF does the hiding.""");

    public static final Setting<List<String>> INNER_NAMES = Setting.list("thig.inner-names", "", Values::domain, """
            Host names, each with its subdomains, that the THIG hides. It already hides the addresses of peers.nodes and
            peers.application-servers, and hosts under the home domain.""");

    private ThigSettings() {}
}
