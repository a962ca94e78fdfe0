package waypost.events;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import waypost.sip.SipRequest;

/** The body of a NOTIFY. One may be shared by many subscriptions. */
public final class Content {
    private final String type;
    private final byte[] bytes;

    public Content(String type, byte[] bytes) {
        this.type = type;
        this.bytes = bytes.clone();
    }

    public String type() {
        return type;
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public int size() {
        return bytes.length;
    }

    SipRequest attachTo(SipRequest request) {
        return request.withBody(type, bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Content content && type.equals(content.type) && Arrays.equals(bytes, content.bytes);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(bytes);
    }
}
