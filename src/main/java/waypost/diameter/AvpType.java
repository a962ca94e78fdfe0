package waypost.diameter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;

/**
 * A kind of AVP, which also makes AVPs of that kind.
 *
 * @param vendor 0 for the IETF
 * @param isMandatory whether it is sent with the M bit
 * @param meanings the names of an enumeration's values
 */
public record AvpType(
        int code, int vendor, String name, Format format, boolean isMandatory, Map<Integer, String> meanings) {
    /** The data formats of RFC 6733 4.2 and 4.3, as far as they are checked or shown differently. */
    public enum Format {
        TEXT,
        OCTETS,
        /** Octets that no trace may show. */
        SECRET,
        INT32,
        INT64,
        ADDRESS,
        /** Four octets with no address family, as in Framed-IP-Address. */
        BARE_IPV4,
        GROUPED
    }

    public Avp of(String text) {
        return of(text.getBytes(UTF_8));
    }

    public Avp of(long number) {
        return of(
                format == Format.INT64
                        ? ByteBuffer.allocate(Long.BYTES).putLong(number).array()
                        : ByteBuffer.allocate(Integer.BYTES)
                                .putInt((int) number)
                                .array());
    }

    /** For an enum whose constants are in the order of the AVP's values. */
    @SuppressWarnings("EnumOrdinal") // The order is that of the standard.
    public Avp of(Enum<?> choice) {
        return of(choice.ordinal());
    }

    /** With its address family in front if the format is {@link Format#ADDRESS}, and otherwise bare. */
    public Avp of(InetAddress address) {
        byte[] bare = address.getAddress();
        return of(
                format == Format.ADDRESS
                        ? ByteBuffer.allocate(2 + bare.length)
                                .putShort((short) (bare.length == 4 ? 1 : 2))
                                .put(bare)
                                .array()
                        : bare);
    }

    public Avp of(Avp... members) {
        return of(List.of(members));
    }

    public Avp of(List<Avp> members) {
        Avps group = new Avps(members);
        return of(group.writeTo(ByteBuffer.allocate(group.length())).array());
    }

    public Avp of(byte[] data) {
        return new Avp(code, (vendor == 0 ? 0 : Avp.VENDOR) | (isMandatory ? Avp.MANDATORY : 0), vendor, data);
    }

    /** Zeroes of the least length, which stand for a missing or broken AVP in Failed-AVP (RFC 6733 7.5). */
    Avp example() {
        return switch (format) {
            case INT32, INT64 -> of(0);
            case ADDRESS -> of(new byte[] {0, 1, 0, 0, 0, 0});
            case GROUPED -> of(List.of());
            default -> of(new byte[1]);
        };
    }
}
