package waypost.media;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.media.bearer.MediaComponent;
import waypost.media.bearer.MediaComponent.Flow;
import waypost.media.bearer.MediaComponent.FlowStatus;
import waypost.net.Addresses;

/** Derives what the packet core must carry from an offer and its answer (TS 29.213 6.2). */
final class MediaComponents {
    /** Open5GS takes no more, and no call has as many. */
    private static final int MOST = 8;

    /** The IPv4, UDP and RTP headers of fifty packets a second, in kb/s. */
    private static final int HEADER_KILOBITS = 16;

    private static final int IPV6_HEADER_KILOBITS = 24;
    private static final long HIGHEST_RATE = 0xffff_ffffL;
    private static final int HIGHEST_PORT = 65_535;
    private static final List<String> DIRECTIONS = List.of("sendrecv", "sendonly", "recvonly", "inactive");

    private MediaComponents() {}

    /** The open audio and video streams, as the phone that wrote {@code phones} has them. */
    static List<MediaComponent> of(Sdp phones, Sdp peers, boolean isPhonesAnswer) {
        List<MediaComponent> components = new ArrayList<>(1);
        int lines = Math.min(phones.sections().size(), peers.sections().size());
        for (int i = 0; i < lines && components.size() < MOST; i++) {
            End phone = new End(phones, phones.sections().get(i));
            End peer = new End(peers, peers.sections().get(i));
            String media = phone.section().media();
            if (phone.section().port() != 0
                    && peer.section().port() != 0
                    && ("audio".equals(media) || "video".equals(media))) {
                components.add(component(i + 1, phone, peer, isPhonesAnswer));
            }
        }
        return components;
    }

    /** Where the first open stream is to be sent, if that is an address. */
    static @Nullable InetAddress addressIn(Sdp sdp) {
        return sdp.sections().stream()
                .filter(section -> section.port() != 0)
                .findFirst()
                .map(section -> new End(sdp, section).address())
                .orElse(null);
    }

    /** Each side's bandwidth is what it is willing to receive. */
    private static MediaComponent component(int number, End phone, End peer, boolean isPhonesAnswer) {
        End answer = isPhonesAnswer ? phone : peer;
        End offer = isPhonesAnswer ? peer : phone;
        boolean isUp = phone.sends() && peer.receives();
        boolean isDown = peer.sends() && phone.receives();
        List<Flow> flows = new ArrayList<>(2);
        flows.add(flow(1, false, answer.protocol(), phone.rtp(), peer.rtp()));
        if (phone.value("a=rtcp-mux") == null || peer.value("a=rtcp-mux") == null) {
            flows.add(flow(2, true, answer.protocol(), phone.rtcp(), peer.rtcp()));
        }
        return new MediaComponent(
                number,
                MediaComponent.Type.valueOf(phone.section().media().toUpperCase(Locale.ROOT)),
                isUp
                        ? (isDown ? FlowStatus.ENABLED : FlowStatus.ENABLED_UPLINK)
                        : (isDown ? FlowStatus.ENABLED_DOWNLINK : FlowStatus.DISABLED),
                firstKnown(peer.statedRate(), phone.statedRate(), answer.codecRate()),
                firstKnown(phone.statedRate(), peer.statedRate(), answer.codecRate()),
                firstKnown(answer.number("b=RR:"), offer.number("b=RR:")),
                firstKnown(answer.number("b=RS:"), offer.number("b=RS:")),
                flows);
    }

    private static Flow flow(int number, boolean isRtcp, int protocol, String phone, String peer) {
        return new Flow(
                number,
                isRtcp,
                List.of(
                        "permit out " + protocol + " from " + peer + " to " + phone,
                        "permit in " + protocol + " from " + phone + " to " + peer));
    }

    private static long firstKnown(long... rates) {
        return Arrays.stream(rates)
                .filter(rate -> rate >= 0)
                .map(rate -> Math.min(rate, HIGHEST_RATE))
                .findFirst()
                .orElse(-1);
    }

    /** One side of one stream. */
    private record End(Sdp sdp, MediaSection section) {
        /** What follows a prefix in the stream's first such line, or else in the session's. */
        @Nullable
        String value(String prefix) {
            return Stream.concat(section.lines().stream(), sdp.session().stream())
                    .filter(line -> line.regionMatches(true, 0, prefix, 0, prefix.length()))
                    .map(line -> line.substring(prefix.length()).strip())
                    .findFirst()
                    .orElse(null);
        }

        long number(String prefix) {
            return Sdp.number(Objects.requireNonNullElse(value(prefix), ""));
        }

        /** Null for a name, and for the address of an old-style hold (RFC 3264 8.4). */
        @Nullable
        InetAddress address() {
            InetAddress address = lastAddressIn(value("c="));
            return address == null || address.isAnyLocalAddress() ? null : address;
        }

        String rtp() {
            return filterEnd(address(), section.port());
        }

        /** RFC 3605: the next port, unless an attribute names another, and perhaps another address. */
        String rtcp() {
            String stated = Objects.requireNonNullElse(value("a=rtcp:"), "");
            int port = Sdp.number(stated.split(" ", 2)[0]);
            InetAddress own = stated.contains(" ") ? lastAddressIn(stated) : null;
            return filterEnd(
                    own == null || own.isAnyLocalAddress() ? address() : own, port > 0 ? port : section.port() + 1);
        }

        int protocol() {
            return section.lines().get(0).toUpperCase(Locale.ROOT).contains(" TCP/") ? 6 : 17;
        }

        boolean sends() {
            return direction().startsWith("send");
        }

        boolean receives() {
            InetAddress stated = lastAddressIn(value("c="));
            return direction().contains("recv") && (stated == null || !stated.isAnyLocalAddress());
        }

        long statedRate() {
            int kilobits = sdp.kilobitsOf(section);
            return kilobits > 0 ? kilobits * 1000L : -1;
        }

        long codecRate() {
            int kilobits =
                    section.codecs().stream().mapToInt(Codec::kilobits).max().orElse(0);
            int headers = address() instanceof Inet6Address ? IPV6_HEADER_KILOBITS : HEADER_KILOBITS;
            return kilobits > 0 ? (kilobits + headers) * 1000L : -1;
        }

        private String direction() {
            return Stream.concat(section.lines().stream(), sdp.session().stream())
                    .filter(line -> line.startsWith("a="))
                    .map(line -> line.substring("a=".length()).strip())
                    .filter(DIRECTIONS::contains)
                    .findFirst()
                    .orElse(DIRECTIONS.get(0));
        }

        private static @Nullable InetAddress lastAddressIn(@Nullable String words) {
            return words == null ? null : Addresses.literal(words.substring(words.lastIndexOf(' ') + 1));
        }

        /** Only a parsed address is written, so no text of a phone's reaches a filter. */
        private static String filterEnd(@Nullable InetAddress address, int port) {
            return (address == null ? "any" : Addresses.bare(address)) + (port > HIGHEST_PORT ? "" : " " + port);
        }
    }
}
