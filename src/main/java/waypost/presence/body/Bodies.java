package waypost.presence.body;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.xml.XmlException;

/** Reads a request's XML body, and refuses a bad one with its cause. */
public final class Bodies {
    private static final int ZLIB_METHOD = 8;
    private static final int ZLIB_CHECK = 31;

    private Bodies() {}

    /** Gives the reader the body, of which no more than {@code maxBytes} is ever inflated. */
    public static <T> T read(SipRequest request, String mediaType, int maxBytes, Function<byte[], T> reader) {
        return parse(content(request, mediaType, maxBytes), reader);
    }

    /** The first half of {@link #read}: the body, inflated. */
    public static byte[] content(SipRequest request, String mediaType, int maxBytes) {
        if (!request.mediaType().equals(mediaType)) {
            throw new Refusal(415, "unsupported-body", "The " + request.method() + "'s body must be " + mediaType + ".")
                    .with(HeaderNames.ACCEPT, mediaType);
        }
        return decoded(request, maxBytes);
    }

    /** The second half of {@link #read}, which any thread may do. */
    public static <T> T parse(byte[] content, Function<byte[], T> reader) {
        try {
            return reader.apply(content);
        } catch (XmlException e) {
            throw e.kind() == XmlException.Kind.TOO_LARGE
                    ? new Refusal(413, "body-too-large", "The body is refused: " + e.getMessage() + ".")
                    : new Refusal(
                            400, "malformed-body", "In the body, " + SipText.excerpt(String.valueOf(e.getMessage())));
        }
    }

    private static byte[] decoded(SipRequest request, int maxBytes) {
        String encoding = Objects.requireNonNullElse(request.header(HeaderNames.CONTENT_ENCODING), "identity")
                .toLowerCase(Locale.ROOT);
        byte[] body = request.body();
        if ("identity".equals(encoding)) {
            return body;
        }
        if (!"deflate".equals(encoding) && !"gzip".equals(encoding)) {
            throw new Refusal(415, "unsupported-encoding", "The Content-Encoding must be deflate or gzip.")
                    .with("Accept-Encoding", "deflate, gzip, identity");
        }
        Inflater inflater = new Inflater(!hasZlibHeader(body));
        try (InputStream in = "gzip".equals(encoding)
                ? new GZIPInputStream(new ByteArrayInputStream(body))
                : new InflaterInputStream(new ByteArrayInputStream(body), inflater)) {
            byte[] inflated = in.readNBytes(maxBytes + 1);
            if (inflated.length > maxBytes) {
                throw new Refusal(
                        413, "body-too-large", "The body inflates to more than the limit of " + maxBytes + " bytes.");
            }
            return inflated;
        } catch (IOException e) {
            throw new Refusal(400, "malformed-body", "The body is not " + encoding + " data: " + e.getMessage());
        } finally {
            inflater.end();
        }
    }

    /** "deflate" means the zlib format, but some senders leave its header out. */
    private static boolean hasZlibHeader(byte[] body) {
        return body.length > 1
                && (body[0] & 0x0F) == ZLIB_METHOD
                && ByteBuffer.wrap(body).getChar() % ZLIB_CHECK == 0;
    }
}
