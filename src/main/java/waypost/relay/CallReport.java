package waypost.relay;

import java.util.OptionalLong;
import java.util.stream.Stream;

/** What the relay's {@code query} says of a call. A side is {@link RelayCall#PHONE} or {@link RelayCall#NETWORK}. */
record CallReport(Dictionary reply) {

    boolean isAnswered() {
        return media(RelayCall.PHONE).findAny().isPresent()
                && media(RelayCall.NETWORK).findAny().isPresent();
    }

    boolean isWebRtc(String side) {
        return media(side)
                .anyMatch(media -> media.text("protocol").startsWith("UDP/TLS/") || media.hasFlag("DTLS-SRTP"));
    }

    /** False for a side that is on hold, or has no audio. */
    boolean shouldSend(String side) {
        return audio(side).anyMatch(media -> media.hasFlag("recv"));
    }

    /** The RTP packets of sound that came from a side. */
    long packets(String side) {
        return streams(side)
                .mapToLong(stream -> stream.child("stats").number("packets"))
                .sum();
    }

    /** The percentage of a side's sound that was lost, on average. The relay knows it only from RTCP reports. */
    OptionalLong loss(String side) {
        return streams(side)
                .map(stream -> reply.child("SSRC")
                        .child(Long.toString(stream.number("SSRC")))
                        .child("average MOS"))
                .filter(average -> !average.entries().isEmpty())
                .mapToLong(average -> average.number("packet loss"))
                .max();
    }

    private Stream<Dictionary> streams(String side) {
        return audio(side)
                .flatMap(media -> media.list("streams", Dictionary.class))
                .filter(stream -> stream.hasFlag("RTP"));
    }

    private Stream<Dictionary> audio(String side) {
        return media(side).filter(media -> "audio".equals(media.text("type")));
    }

    private Stream<Dictionary> media(String side) {
        Dictionary tags = reply.child("tags");
        return tags.entries().keySet().stream()
                .filter(tag -> tag.startsWith(side))
                .flatMap(tag -> tags.child(tag).list("medias", Dictionary.class));
    }
}
