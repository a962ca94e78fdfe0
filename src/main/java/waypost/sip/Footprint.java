package waypost.sip;

import org.jspecify.annotations.Nullable;

/**
 * The heap, in bytes, that a message or a part of one keeps alive once roles have parsed it. That is far more than its
 * size on the wire when it has many small parts: the two bytes of {@code ;a} become three objects.
 */
public final class Footprint {
    private static final int MESSAGE = 64;
    private static final int REFERENCE = 4;
    private static final int STRING = 48;
    private static final int HEADER = 128;
    private static final int URI = 192;
    private static final int PARAMETER = 128;

    private Footprint() {}

    public static int of(SipMessage<?> message) {
        return beyond(message, null);
    }

    /** What a message adds to one that is kept anyway. Edited copies share nearly all their lines, and the body. */
    @SuppressWarnings("ReferenceEquality") // Equal parts that are not the same objects take memory twice.
    public static int beyond(SipMessage<?> message, @Nullable SipMessage<?> kept) {
        if (message == kept) {
            return 0;
        }
        int bytes = MESSAGE + REFERENCE * message.lines.length;
        if (kept == null || message.content != kept.content) {
            bytes += message.content.length;
        }
        if (message instanceof SipResponse response) {
            bytes += of(response.reason());
        } else if (message instanceof SipRequest request
                && !(kept instanceof SipRequest other && other.uri() == request.uri())) {
            bytes += of(request.method()) + of(request.uri());
        }
        int next = 0;
        for (Header line : message.lines) {
            int found = kept == null ? -1 : indexOf(line, kept.lines, next);
            bytes += found < 0 ? of(line) : 0;
            next = found < 0 ? next : found + 1;
        }
        return bytes;
    }

    /** A character outside Latin-1 makes all of a string take two bytes each. */
    public static int of(String text) {
        return STRING + 2 * text.length();
    }

    public static int of(@Nullable Uri uri) {
        return uri == null
                ? 0
                : URI
                        + 2
                                * (uri.scheme().length()
                                        + uri.user().length()
                                        + uri.host().length()
                                        + uri.headers().length())
                        + of(uri.params());
    }

    public static int of(NameAddress address) {
        return of(address.displayName()) + of(address.uri()) + of(address.params());
    }

    /** The text is there twice: as it came, and in its parsed parts. */
    public static int of(Header line) {
        return HEADER + line.length() * (line.bytesUnlessAscii() == null ? 2 : 5) + PARAMETER * line.separators();
    }

    private static int of(Params params) {
        int bytes = 0;
        for (Params.Param param : params.list()) {
            bytes += PARAMETER
                    + 2
                            * (param.name().length()
                                    + (param.value() == null ? 0 : param.value().length()));
        }
        return bytes;
    }

    /** Shared lines mostly keep their order, so the search starts after the last that was found. */
    @SuppressWarnings("ReferenceEquality")
    private static int indexOf(Header line, Header[] lines, int start) {
        for (int i = start; i < lines.length; i++) {
            if (lines[i] == line) {
                return i;
            }
        }
        for (int i = 0; i < start; i++) {
            if (lines[i] == line) {
                return i;
            }
        }
        return -1;
    }
}
