package waypost.proxy;

import org.jspecify.annotations.Nullable;
import waypost.net.Flow;

/**
 * Where a request leaves for.
 *
 * @param viaPort the port that Via names: the flow's own, except on a security association (TS 33.203 7.1)
 * @param isPhone whether a large request over UDP first tries TCP (RFC 3261 18.1.1)
 * @param connectAs the name that a new TLS connection must prove, or null to use only a connection that is open
 */
public record Destination(
        Flow flow, int viaPort, boolean isPhone, @Nullable String connectAs) {

    /** A phone's registered flow. If that is a closed connection, the request fails with 430 (RFC 5626 5.3). */
    public static Destination phone(Flow flow) {
        return new Destination(flow, flow.localPort(), true, null);
    }

    /** Whether it is a security association, which protects only what leaves from the flow's own port. */
    public boolean isProtected() {
        return viaPort != flow.localPort();
    }
}
