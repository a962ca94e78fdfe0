package waypost.media;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** One format of a media line. The name is in upper case, and is the format itself if nothing names it. */
record Codec(String format, String name) {
    /** The static payload types of RFC 3551 6, by number. */
    private static final List<String> STATIC_NAMES = List.of(
            ("PCMU 1 2 GSM G723 DVI4 DVI4 LPC PCMA G722 L16 L16 QCELP CN MPA G728 DVI4 DVI4 G729 19 20 21 22 23 24 "
                            + "CELB JPEG 27 NV 29 30 H261 MPV MP2T H263")
                    .split(" ", -1));

    private static final Set<String> AUXILIARY = Set.of("TELEPHONE-EVENT", "CN", "RTX", "RED", "ULPFEC", "FLEXFEC");

    private static final Map<String, Integer> KILOBITS = Map.ofEntries(
            Map.entry("L16", 128),
            Map.entry("L8", 64),
            Map.entry("PCMU", 64),
            Map.entry("PCMA", 64),
            Map.entry("G722", 64),
            Map.entry("G726-40", 40),
            Map.entry("G726-32", 32),
            Map.entry("DVI4", 32),
            Map.entry("G726-24", 24),
            Map.entry("AMR-WB", 24),
            Map.entry("G726-16", 16),
            Map.entry("G728", 16),
            Map.entry("ILBC", 15),
            Map.entry("GSM", 13),
            Map.entry("AMR", 12),
            Map.entry("G729", 8),
            Map.entry("G723", 6));

    /** The name that a payload type has with no rtpmap. */
    static String staticName(String format) {
        int number = Sdp.number(format);
        return number >= 0 && number < STATIC_NAMES.size() ? STATIC_NAMES.get(number) : format.toUpperCase(Locale.ROOT);
    }

    /** Whether it only accompanies a real codec, as DTMF events do. */
    boolean isAuxiliary() {
        return AUXILIARY.contains(name);
    }

    /** The highest bit rate in kb/s, or 0 if the codec has no well-known one. */
    int kilobits() {
        return KILOBITS.getOrDefault(name, 0);
    }
}
