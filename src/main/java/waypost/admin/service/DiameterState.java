package waypost.admin.service;

import java.util.List;
import java.util.stream.Stream;
import waypost.diameter.peer.PeerStatus;

/**
 * A node's Diameter peers at a glance.
 *
 * @param host its Origin-Host
 * @param lastRefusal why it last refused a CER; empty if it never has
 * @param hss the outside HSSs, where subscribers are managed; none with the built-in HSS
 */
public record DiameterState(String host, List<PeerStatus> peers, String lastRefusal, List<String> hss) {
    /** Of a node with no Diameter. */
    public static final DiameterState NONE = new DiameterState("", List.of(), "", List.of());

    /** With one more peer, such as a PCF, which is shown beside the others. */
    public DiameterState with(PeerStatus peer) {
        return new DiameterState(
                host, Stream.concat(peers.stream(), Stream.of(peer)).toList(), lastRefusal, hss);
    }
}
