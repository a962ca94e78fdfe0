package waypost.sip;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One header line. Copies of a message share it, so its value is parsed once at most. */
public final class Header {
    private final String name;
    private final int nameKey;
    private final String value;
    private final byte @Nullable [] verbatim;
    private @Nullable Object parsed;

    /** @throws SipSyntaxException if the value holds a line break, which would start another header */
    public Header(String name, String value) {
        this(name, value, null);
        if (value.indexOf('\n') >= 0 || value.indexOf('\r') >= 0) {
            throw new SipSyntaxException("A line break in the value of " + name);
        }
    }

    /** {@code verbatim} holds the bytes of a value that is not UTF-8, so that it is relayed unharmed. */
    Header(String name, String value, byte @Nullable [] verbatim) {
        this.name = name;
        this.nameKey = keyOf(name);
        this.value = value;
        this.verbatim = verbatim;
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

    byte[] valueBytes() {
        return verbatim == null ? value.getBytes(UTF_8) : verbatim;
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
