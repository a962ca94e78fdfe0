package waypost.trace;

/**
 * A column of a ladder: a role on a node, or a neighbour.
 *
 * @param name the role, such as {@code P-CSCF}, or a neighbour's kind or network
 * @param address host and port
 */
public record Lane(Kind kind, String name, String address) {

    /** What stands behind a lane. */
    public enum Kind {
        ROLE,
        PHONE,
        NODE,
        APPLICATION_SERVER,
        NETWORK,
        /** One that is not reached by SIP, such as an HSS or a PCRF. */
        PEER
    }
}
