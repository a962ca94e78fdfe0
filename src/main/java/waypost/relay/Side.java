package waypost.relay;

import java.util.Set;
import waypost.media.SessionDescription;

/**
 * What the phone, or the party beyond the network, has shown of its media.
 *
 * @param codecs those of its last SDP; empty if it has sent none
 */
record Side(boolean isWebRtc, Set<String> codecs) {

    static final Side PLAIN = new Side(false, Set.of());
    static final Side WEBRTC = new Side(true, Set.of());

    static Side of(SessionDescription sdp) {
        return new Side(sdp.isWebRtc(), sdp.audioCodecs());
    }
}
