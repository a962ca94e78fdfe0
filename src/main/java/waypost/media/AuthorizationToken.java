package waypost.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** The value of P-Media-Authorization (RFC 3313 5.1): a policy element that names the PDF and one authorization. */
final class AuthorizationToken {
    private static final int HEADER_BYTES = 4;
    private static final int ELEMENT_TYPE = 1;
    private static final int HOST = 1;
    private static final int CREDENTIAL = 2;
    private static final int SUBTYPE = 1;

    private AuthorizationToken() {}

    static String of(String host, String credential) {
        int length = HEADER_BYTES + attributeLength(host) + attributeLength(credential);
        ByteBuffer element =
                ByteBuffer.allocate(length).putShort((short) length).putShort((short) ELEMENT_TYPE);
        put(element, HOST, host);
        put(element, CREDENTIAL, credential);
        return HexFormat.of().formatHex(element.array());
    }

    private static int attributeLength(String value) {
        return HEADER_BYTES + (value.length() + 3) / 4 * 4;
    }

    private static void put(ByteBuffer element, int type, String value) {
        int length = attributeLength(value);
        element.putShort((short) length)
                .put((byte) type)
                .put((byte) SUBTYPE)
                .put(Arrays.copyOf(value.getBytes(US_ASCII), length - HEADER_BYTES));
    }
}
