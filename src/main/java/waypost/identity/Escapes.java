package waypost.identity;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;
import java.util.Locale;

/** Percent escapes in the user part of a URI (RFC 3261 19.1.2). */
public final class Escapes {
    private static final String MARKS = "-_.!~*'()&=+$,;?/";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private Escapes() {}

    /** The one spelling of a user part: lower case, and escaped only where it must be. */
    static String canonical(String user) {
        for (int i = 0; i < user.length(); i++) {
            if (!isPlain(user.charAt(i))) {
                return encode(decode(user).toLowerCase(Locale.ROOT));
            }
        }
        return user;
    }

    /** Reads escapes as UTF-8. A stray percent sign stays as it is. */
    public static String decode(String text) {
        if (text.indexOf('%') < 0) {
            return text;
        }
        byte[] bytes = text.getBytes(UTF_8);
        ByteArrayOutputStream plain = new ByteArrayOutputStream(bytes.length);
        int i = 0;
        while (i < bytes.length) {
            if (bytes[i] == '%'
                    && i + 2 < bytes.length
                    && HexFormat.isHexDigit(bytes[i + 1])
                    && HexFormat.isHexDigit(bytes[i + 2])) {
                plain.write(HexFormat.fromHexDigit(bytes[i + 1]) << 4 | HexFormat.fromHexDigit(bytes[i + 2]));
                i += 3;
            } else {
                plain.write(bytes[i++]);
            }
        }
        return plain.toString(UTF_8);
    }

    private static String encode(String text) {
        StringBuilder escaped = new StringBuilder();
        for (byte b : text.getBytes(UTF_8)) {
            if (isPlain((char) b)) {
                escaped.append((char) b);
            } else {
                escaped.append('%').append(HEX.toHexDigits(b));
            }
        }
        return escaped.toString();
    }

    private static boolean isPlain(char c) {
        return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || MARKS.indexOf(c) >= 0;
    }
}
