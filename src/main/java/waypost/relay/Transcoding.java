package waypost.relay;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Which codecs the relay adds to an offer. It transcodes only if the answer picks one of them. */
final class Transcoding {

    private static final Logger LOG = LoggerFactory.getLogger(Transcoding.class);
    private static final Set<String> AMR = Set.of("AMR", "AMR-WB");
    private static final Set<String> OF_HANDSETS = Set.of("AMR", "AMR-WB", "EVS");
    private static final Set<String> OF_BROWSERS = Set.of("OPUS", "G722", "PCMA", "PCMU");

    /** Best first, in rtpengine's notation. Handsets expect AMR's bandwidth-efficient format (TS 26.114 6.2.2.2). */
    private static final List<String> FORMATS = List.of(
            "opus", "AMR-WB/16000/1/23850//octet-align=0", "G722", "PCMA", "PCMU", "AMR/8000/1/12200//octet-align=0");

    private static final String TRIAL_OFFER =
            "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\nm=audio 9 RTP/AVP 0\r\n";

    private boolean encodesAmr = true;

    /** A relay with no AMR encoder reports no error: it only leaves AMR out of its offers. */
    CompletableFuture<Dictionary> probe(NgClient client, String callId) {
        return client.send(Map.of(
                        "command",
                        "offer",
                        "call-id",
                        callId,
                        "from-tag",
                        "probe",
                        "sdp",
                        TRIAL_OFFER,
                        "codec",
                        Map.of("transcode", List.of("AMR"))))
                .thenCompose(reply -> {
                    encodesAmr = reply.text("sdp").contains(" AMR/");
                    if (!encodesAmr) {
                        LOG.warn(
                                "The media relay at {} has no AMR encoder, so it cannot join handsets to other phones."
                                        + " Install libavcodec-extra on its host and restart it, then this node",
                                client.address());
                    }
                    return client.send(RelayCall.deletion(callId));
                });
    }

    /** Whether an offer needs the encoder that the relay lacks. */
    boolean lacksEncoderFor(Set<String> offered) {
        return !encodesAmr && !offered.isEmpty() && OF_HANDSETS.containsAll(offered);
    }

    /** Whether a phone of this kind probably has none of the offered codecs. */
    static boolean isUnlikelyToShare(Set<String> offered, Endpoint phone) {
        if (offered.isEmpty()) {
            return false;
        }
        if (phone.flow().isWebSocket()) {
            return Collections.disjoint(offered, OF_BROWSERS);
        }
        return phone.isHandset() ? Collections.disjoint(offered, OF_HANDSETS) : OF_HANDSETS.containsAll(offered);
    }

    /** The formats to add for a receiver with these codecs, or with any if they are not known. */
    List<String> additions(Set<String> offered, Set<String> receivers) {
        if (offered.isEmpty() || lacksEncoderFor(offered) || !Collections.disjoint(offered, receivers)) {
            return List.of();
        }
        return FORMATS.stream()
                .filter(format -> {
                    String name = format.split("/", 2)[0].toUpperCase(Locale.ROOT);
                    return !offered.contains(name)
                            && (encodesAmr || !AMR.contains(name))
                            && (receivers.isEmpty() || receivers.contains(name));
                })
                .toList();
    }
}
