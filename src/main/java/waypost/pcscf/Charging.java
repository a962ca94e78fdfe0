package waypost.pcscf;

import waypost.sip.Tokens;

/** The P-Charging-Vector with which a request enters the network (RFC 7315 4.6). */
final class Charging {
    private static final int ICID_BYTES = 10;

    private Charging() {}

    /** A new icid. It names no host, so a network that hides itself need not rewrite it. */
    static String vector() {
        return "icid-value=" + Tokens.hex(ICID_BYTES);
    }
}
