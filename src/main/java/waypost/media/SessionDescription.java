package waypost.media;

import java.net.InetAddress;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.net.Addresses;
import waypost.net.Refusal;
import waypost.sip.SipMessage;

/** What a relay must know of a message's SDP. */
public final class SessionDescription {

    private static final String CANDIDATE = "a=candidate:";
    private static final int CANDIDATE_ADDRESS = 4;

    private final String text;
    private final Sdp sdp;

    private SessionDescription(String text) {
        this.text = text;
        sdp = Sdp.parse(text);
    }

    /** The message's first description, or null if it has none that can be read. */
    public static @Nullable SessionDescription in(SipMessage<?> message) {
        try {
            List<String> found = SdpBodies.isCompressed(message) ? List.of() : SdpBodies.in(message);
            return found.isEmpty() ? null : new SessionDescription(found.get(0));
        } catch (Refusal unreadable) {
            return null;
        }
    }

    /** The body, read as ISO 8859-1. */
    public String text() {
        return text;
    }

    /** The message with other text in place of this description. */
    public <M extends SipMessage<M>> M replacedIn(M message, String replacement) {
        return replacement.equals(text)
                ? message
                : SdpBodies.edited(message, found -> found.equals(text) ? replacement : found);
    }

    public boolean hasRtp() {
        return mediaLines().anyMatch(line -> line.contains("RTP/"));
    }

    /** Whether its media is keyed by DTLS (RFC 5764 8), as a browser's always is. */
    public boolean isWebRtc() {
        return mediaLines()
                .anyMatch(line -> line.contains("UDP/TLS/RTP/")
                        || (line.contains("RTP/SAVPF") && text.contains("a=fingerprint:")));
    }

    /** The names, in upper case, of the real codecs of its open audio streams. */
    public Set<String> audioCodecs() {
        return open().filter(section -> "audio".equals(section.media()))
                .flatMap(section -> section.codecs().stream())
                .filter(codec -> !codec.isAuxiliary())
                .map(Codec::name)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** Where it asks for media: its connection addresses and ICE candidates, without names and wildcards. */
    public Set<InetAddress> addresses() {
        Set<InetAddress> addresses = new LinkedHashSet<>();
        text.lines()
                .filter(line -> line.startsWith("c=") || line.startsWith(CANDIDATE))
                .forEach(line -> {
                    String[] words = line.strip().split(" ", -1);
                    int place = line.startsWith(CANDIDATE) ? CANDIDATE_ADDRESS : words.length - 1;
                    InetAddress address = place < words.length ? Addresses.literal(words[place]) : null;
                    if (address != null && !address.isAnyLocalAddress()) {
                        addresses.add(address);
                    }
                });
        return addresses;
    }

    private Stream<MediaSection> open() {
        return sdp.sections().stream().filter(section -> section.port() != 0);
    }

    private Stream<String> mediaLines() {
        return open().map(section -> section.lines().get(0));
    }
}
