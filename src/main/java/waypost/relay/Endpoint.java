package waypost.relay;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.util.Set;
import waypost.media.SessionDescription;
import waypost.net.Flow;

/**
 * What the P-CSCF knows of a phone before it sees any SDP.
 *
 * @param user its user's identity, for the trace
 * @param isBehindNat whether its REGISTER came from another address than it named
 * @param isHandset whether it registered as a 3GPP phone, which may have only AMR
 */
public record Endpoint(String user, Flow flow, boolean isBehindNat, boolean isHandset) {

    InetAddress source() {
        return flow.remote().getAddress();
    }

    /** Whether its SDP names only private addresses that it does not send from. A browser may name none at all. */
    boolean isHiddenIn(SessionDescription own) {
        Set<InetAddress> named = own.addresses();
        return named.isEmpty()
                ? own.isWebRtc() && !isPrivate(source())
                : !named.contains(source()) && named.stream().allMatch(Endpoint::isPrivate);
    }

    /** RFC 1918, RFC 4193, and the ranges of carriers' NATs and of tests: RFC 6598, RFC 7335 and RFC 2544. */
    private static boolean isPrivate(InetAddress address) {
        int first = address.getAddress()[0] & 0xFF;
        int second = address.getAddress()[1] & 0xFF;
        boolean isSpecial = address instanceof Inet4Address
                ? (first == 100 && second >> 6 == 1)
                        || (first == 192 && second == 0 && address.getAddress()[2] == 0)
                        || (first == 198 && second >> 1 == 9)
                : first >> 1 == 0x7E;
        return isSpecial || address.isSiteLocalAddress() || address.isLinkLocalAddress() || address.isLoopbackAddress();
    }
}
