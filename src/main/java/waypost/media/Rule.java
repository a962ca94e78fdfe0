package waypost.media;

import java.util.List;

/** One limit on media. Its text is how it is written in settings and in a subscriber's rights. */
sealed interface Rule {
    /**
     * Whether a whole stream must close.
     *
     * @param ordinal its place among the streams of its media type that stay open, from 1
     */
    default boolean closes(String streamMedia, int ordinal, int streamKilobits) {
        return false;
    }

    default boolean removes(String streamMedia, Codec codec) {
        return false;
    }

    /** {@code no video}, {@code at most 1 audio}. */
    record MostStreams(String media, int most) implements Rule {
        @Override
        public boolean closes(String streamMedia, int ordinal, int streamKilobits) {
            return media.equals(streamMedia) && ordinal > most;
        }

        @Override
        public String toString() {
            return (most == 0 ? "no " : "at most " + most + " ") + media;
        }
    }

    /** {@code at most 512 kb/s}, for each stream. */
    record MostBandwidth(int kilobits) implements Rule {
        @Override
        public boolean closes(String streamMedia, int ordinal, int streamKilobits) {
            return streamKilobits > kilobits;
        }

        @Override
        public String toString() {
            return "at most " + kilobits + " kb/s";
        }
    }

    /** {@code no H261}. */
    record NoCodec(String name) implements Rule {
        @Override
        public boolean removes(String streamMedia, Codec codec) {
            return name.equals(codec.name());
        }

        @Override
        public String toString() {
            return "no " + name;
        }
    }

    /** {@code audio only AMR PCMA}. */
    record OnlyCodecs(String media, List<String> names) implements Rule {
        @Override
        public boolean removes(String streamMedia, Codec codec) {
            return media.equals(streamMedia) && !codec.isAuxiliary() && !names.contains(codec.name());
        }

        @Override
        public String toString() {
            return media + " only " + String.join(" ", names);
        }
    }

    /** {@code audio below 64 kb/s}, by the codec's own rate. */
    record CodecsBelow(int kilobits) implements Rule {
        @Override
        public boolean removes(String streamMedia, Codec codec) {
            return "audio".equals(streamMedia) && codec.kilobits() >= kilobits;
        }

        @Override
        public String toString() {
            return "audio below " + kilobits + " kb/s";
        }
    }
}
