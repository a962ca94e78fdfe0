package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One header line. Copies of a message share it, so its value is parsed once at most. */
public final class Header {
    private final String name;
    private final int nameKey;
    private final String value;
    private final int length;
    private final byte @Nullable [] encoded;
    private @Nullable Object parsed;
    private int separators = -1;

    /** @throws SipSyntaxException if the value holds a line break, which would start another header */
    public Header(String name, String value) {
        this(name, value, encode(name, value));
    }

    /** {@code encoded} holds the bytes of a value that is not ASCII, so that even broken UTF-8 is relayed unharmed. */
    Header(String name, String value, byte @Nullable [] encoded) {
        this.name = name;
        this.nameKey = keyOf(name);
        this.value = value;
        this.encoded = encoded;
        length = name.length() + (encoded == null ? value.length() : encoded.length);
    }

    private static byte @Nullable [] encode(String name, String value) {
        int bits = 0;
        for (int i = 0; i < value.length(); i++) {
            bits |= value.charAt(i);
        }
        if (value.indexOf('\n') >= 0 || value.indexOf('\r') >= 0) {
            throw new SipSyntaxException("A line break in the value of " + name);
        }
        return bits <= Byte.MAX_VALUE ? null : value.getBytes(UTF_8);
    }

    public static Header of(String name, NameAddress address) {
        Header header = new Header(name, address.toString());
        header.parsed = address;
        return header;
    }

    static Header of(Via via) {
        Header header = new Header(HeaderNames.VIA, via.toString());
        header.parsed = via;
        return header;
    }

    public String name() {
        return name;
    }

    public String value() {
        return value;
    }

    public boolean is(String wanted) {
        return is(wanted, keyOf(wanted));
    }

    /** A call looks for headers some thousand times, so nearly all other names are ruled out by one number. */
    boolean is(String wanted, int wantedKey) {
        return nameKey == wantedKey && name.equalsIgnoreCase(wanted);
    }

    static int keyOf(String name) {
        int length = name.length();
        return length == 0 ? 0 : (length << Byte.SIZE) | name.charAt(length - 1) | 0x20;
    }

    boolean isSpelledAs(Header other) {
        return name.equals(other.name) && value.equals(other.value) && Arrays.equals(encoded, other.encoded);
    }

    /** The value as one address. */
    public NameAddress address() {
        return parsedAs(NameAddress.class, NameAddress::parse);
    }

    <T> T parsedAs(Class<T> type, Function<String, T> parser) {
        Object known = parsed;
        if (type.isInstance(known)) {
            return type.cast(known);
        }
        try {
            T fresh = parser.apply(value);
            parsed = fresh;
            return fresh;
        } catch (SipSyntaxException e) {
            throw new SipSyntaxException("In " + name + ": " + e.getMessage());
        }
    }

    /** The bytes of the name and the value together. */
    int length() {
        return length;
    }

    /** How many parameters and further entries the value has, at most. */
    int separators() {
        if (separators < 0) {
            separators = SipText.count(value, ';') + SipText.count(value, ',');
        }
        return separators;
    }

    byte @Nullable [] bytesUnlessAscii() {
        return encoded;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Header header && is(header.name) && value.equals(header.value);
    }

    @Override
    public int hashCode() {
        return value.hashCode();
    }

    @Override
    public String toString() {
        return name + ": " + value;
    }
}
