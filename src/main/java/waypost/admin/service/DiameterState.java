package waypost.admin.service;

import java.util.List;
import waypost.diameter.peer.PeerStatus;

/**
 * A node's Diameter peers at a glance.
 *
 * @param host its Origin-Host
 * @param lastRefusal why it last refused a CER; empty if it never has
 * @param hss the outside HSSs, where subscribers are managed; none with the built-in HSS
 */
public record DiameterState(String host, List<PeerStatus> peers, String lastRefusal, List<String> hss) {}
