package waypost.relay;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.net.InetAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import waypost.media.SessionDescription;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** With no relay, warns of an answered call whose phones cannot reach each other. */
final class DirectMedia {

    private static final int MOST_RINGING = 10_000;

    private final Node node;

    /** The NATs of callers, by Call-ID. Two phones behind the same one can reach each other. */
    private final Cache<String, InetAddress> callersNats = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MOST_RINGING)
            .expireAfterWrite(Duration.ofMinutes(4))
            .build();

    DirectMedia(Node node) {
        this.node = node;
    }

    /** The path for a call's first INVITE. It changes nothing. */
    MediaPath watching(Endpoint phone) {
        return (hop, invite, isFromPhone, forwarder, respond) -> {
            Watch watch = new Watch(invite.callId(), phone, isFromPhone);
            if (isFromPhone) {
                watch.sent(invite);
            } else {
                checkWebRtc(invite, phone);
            }
            forwarder.forward(invite, response -> {
                watch.onResponse(response);
                respond.accept(response);
            });
        };
    }

    private void checkWebRtc(SipRequest invite, Endpoint phone) {
        boolean isBrowser = phone.flow().isWebSocket();
        SessionDescription offer = isBrowser || invite.bodyText(ISO_8859_1).contains("a=fingerprint:")
                ? SessionDescription.in(invite)
                : null;
        if (offer != null && offer.hasRtp() && offer.isWebRtc() != isBrowser) {
            warn(
                    invite.callId(),
                    "webrtc-needs-relay",
                    isBrowser
                            ? "The offer is plain RTP, which the browser of " + phone.user() + " cannot use"
                            : "The offer is WebRTC, which the phone of " + phone.user() + " may not know");
        }
    }

    private void warn(String callId, String code, String problem) {
        String key = RelaySettings.RELAY.key();
        node.trace()
                .warning(
                        callId,
                        node.lane(RoleName.PCSCF),
                        Cause.of(code, problem + ": set " + key + ".").fixAt(Cause.Place.SETTING, key));
    }

    /** One phone's side of one INVITE. */
    private final class Watch {
        private final String callId;
        private final Endpoint phone;
        private final boolean isCaller;
        private final String ownConnection;
        private @Nullable InetAddress unreachable;
        private boolean isJudged;

        Watch(String callId, Endpoint phone, boolean isCaller) {
            this.callId = callId;
            this.phone = phone;
            this.isCaller = isCaller;
            ownConnection = ' ' + Addresses.bare(phone.source()) + "\r\nt=";
        }

        void sent(SipMessage<?> message) {
            // Nearly every SDP names the address that it came from, and is then not worth parsing.
            SessionDescription own =
                    !message.hasBody() || message.bodyText(ISO_8859_1).contains(ownConnection)
                            ? null
                            : SessionDescription.in(message);
            if (own != null && phone.isHiddenIn(own)) {
                unreachable = own.addresses().stream().findFirst().orElse(null);
                if (isCaller) {
                    callersNats.put(callId, phone.source());
                }
            }
        }

        void onResponse(SipResponse response) {
            if (!isCaller && !response.isFailure()) {
                sent(response);
            }
            if (unreachable == null || !response.isSuccess() || isJudged) {
                return;
            }
            boolean sharesNat = isCaller
                    ? callersNats.asMap().remove(callId) == null
                    : callersNats.asMap().remove(callId, phone.source());
            if (!sharesNat) {
                warn(
                        callId,
                        "media-address-unreachable",
                        phone.user() + " asks for media at " + Addresses.bare(unreachable) + " but sends from "
                                + Addresses.bare(phone.source())
                                + ", so a party outside that private network cannot be heard there");
            }
            isJudged = true;
        }
    }
}
