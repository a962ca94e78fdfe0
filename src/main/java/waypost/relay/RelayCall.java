package waypost.relay;

import java.net.Inet4Address;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import waypost.media.SessionDescription;
import waypost.net.Addresses;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.Tokens;
import waypost.trace.Lane;

/** One phone's call at the relay, between the phone's side and the network's. Each command fails with a {@link RelayException}. */
final class RelayCall {

    /** Before each tag, so that the sides are told apart even after a restart. */
    static final String PHONE = "phone-";

    static final String NETWORK = "network-";

    private static final Map<String, Object> TO_WEBRTC = Map.of(
            "transport-protocol",
            "UDP/TLS/RTP/SAVPF",
            "ICE",
            "force",
            "SDES",
            List.of("off"),
            "rtcp-mux",
            List.of("require"));
    private static final Map<String, Object> FROM_WEBRTC = Map.of(
            "transport-protocol", "RTP/AVP", "DTLS", "off", "SDES", List.of("off"), "rtcp-mux", List.of("demux"));

    private final NgClient client;
    private final Node node;
    private final String id;
    private final String sipCallId;

    RelayCall(NgClient client, Node node, String id, String sipCallId) {
        this.client = client;
        this.node = node;
        this.id = id;
        this.sipCallId = sipCallId;
    }

    String id() {
        return id;
    }

    static Map<String, Object> deletion(String id) {
        return Map.of("command", "delete", "call-id", id, "delete-delay", 0);
    }

    static Map<String, Object> query(String id) {
        return Map.of("command", "query", "call-id", id);
    }

    /** The command for an offer. Its flags describe the side that will receive the SDP. */
    Map<String, Object> offer(Sent offer, Endpoint phone, Side receiver, List<String> additions) {
        Map<String, Object> command = command("offer", offer, phone, receiver);
        command.put("from-tag", tag(offer.isFromPhone(), offer.senderTag()));
        if (!offer.receiverTag().isEmpty()) {
            command.put("to-tag", tag(!offer.isFromPhone(), offer.receiverTag()));
        }
        command.putAll(receiver.isWebRtc() ? TO_WEBRTC : offer.sdp().isWebRtc() ? FROM_WEBRTC : Map.of());
        if (!additions.isEmpty()) {
            command.put("codec", Map.of("transcode", additions));
        }
        return command;
    }

    Map<String, Object> answer(Sent answer, Endpoint phone, Side receiver) {
        Map<String, Object> command = command("answer", answer, phone, receiver);
        command.put("from-tag", tag(!answer.isFromPhone(), answer.receiverTag()));
        command.put("to-tag", tag(answer.isFromPhone(), answer.senderTag()));
        return command;
    }

    /** Sends a command, which the trace shows in the relay's lane. */
    CompletableFuture<Dictionary> send(Map<String, Object> command) {
        Lane ours = node.lane(RoleName.PCSCF);
        Lane theirs = new Lane(Lane.Kind.PEER, "Relay", client.address());
        Dictionary sent = new Dictionary(command);
        String name = sent.text("command");
        String transaction = Tokens.tag();
        node.trace().peerMessage(sipCallId, ours, theirs, new NgMessage(name, transaction, 0, sent.text("sdp")));
        return client.send(command).whenComplete((reply, failure) -> {
            if (failure == null) {
                node.trace()
                        .peerMessage(sipCallId, theirs, ours, new NgMessage(name, transaction, 200, reply.text("sdp")));
            } else if (RelayException.in(failure).wasAnswered()) {
                node.trace()
                        .peerMessage(
                                sipCallId,
                                theirs,
                                ours,
                                new NgMessage(name, transaction, 500, String.valueOf(failure.getMessage())));
            }
        });
    }

    /** The relay's SDP, without the lines in which it left one of the sender's addresses, such as an SSRC's CNAME. */
    static String sdpOf(Dictionary reply, SessionDescription given) {
        String rewritten = reply.text("sdp");
        if (rewritten.isEmpty()) {
            throw new RelayException("returned no SDP", true);
        }
        Set<String> own =
                given.addresses().stream().map(Addresses::bare).collect(Collectors.toCollection(HashSet::new));
        rewritten
                .lines()
                .filter(line -> line.startsWith("c="))
                .forEach(line -> own.remove(line.substring(line.lastIndexOf(' ') + 1)));
        return rewritten
                .lines()
                .map(line -> line.startsWith("s=") && names(line, own) ? "s=-" : line)
                .filter(line -> line.startsWith("o=") || !names(line, own))
                .collect(Collectors.joining("\r\n", "", "\r\n"));
    }

    private static boolean names(String line, Set<String> addresses) {
        return Arrays.stream(line.split("[^0-9a-f.:]+"))
                .anyMatch(word -> addresses.contains(word)
                        || Arrays.stream(word.split(":")).anyMatch(addresses::contains));
    }

    private Map<String, Object> command(String name, Sent sent, Endpoint phone, Side receiver) {
        Map<String, Object> command = new HashMap<>(Map.of(
                "command",
                name,
                "call-id",
                id,
                "sdp",
                sent.sdp().text(),
                "replace",
                List.of("origin", "session-connection")));
        List<String> flags = new ArrayList<>();
        if (receiver.isWebRtc()) {
            flags.add("generate-mid");
        } else {
            command.put("ICE", "remove");
        }
        if (sent.isFromPhone() && !sent.sdp().isWebRtc() && phone.isHiddenIn(sent.sdp())) {
            // Until the phone sends, its media goes to its NAT, and not to whoever has that private address here.
            flags.add("SIP-source-address");
            command.put(
                    "received-from",
                    List.of(phone.source() instanceof Inet4Address ? "IP4" : "IP6", Addresses.bare(phone.source())));
        }
        command.put("flags", flags);
        return command;
    }

    private static String tag(boolean isPhone, String sipTag) {
        return (isPhone ? PHONE : NETWORK) + sipTag;
    }
}
