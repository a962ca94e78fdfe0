package waypost.diameter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/** An attribute and its value (RFC 6733 4.1). Reading it in a format that it lacks throws {@link DiameterFault}. */
public final class Avp {
    static final int VENDOR = 0x80;
    static final int MANDATORY = 0x40;

    private final int code;
    private final int flags;
    private final int vendor;
    private final byte[] data;

    Avp(int code, int flags, int vendor, byte[] data) {
        this.code = code;
        this.flags = flags;
        this.vendor = vendor;
        this.data = data;
    }

    /** Reads one AVP and its padding. The last of a group may lack that. */
    static Avp read(ByteBuffer in) {
        if (in.remaining() < 8) {
            throw new DiameterFault(Result.INVALID_AVP_LENGTH, "An AVP ends inside its header.", null);
        }
        int code = in.getInt();
        int word = in.getInt();
        int flags = word >>> 24;
        int size = (word & 0xffffff) - headerLength(flags);
        boolean hasVendor = (flags & VENDOR) != 0;
        boolean isCutShort = hasVendor && in.remaining() < Integer.BYTES;
        int vendor = hasVendor && !isCutShort ? in.getInt() : 0;
        if (isCutShort || size < 0 || size > in.remaining()) {
            throw new Avp(code, flags, vendor, new byte[0]).wrongLength();
        }
        byte[] data = new byte[size];
        in.get(data).position(Math.min(in.limit(), in.position() + (-size & 3)));
        return new Avp(code, flags, vendor, data);
    }

    public int code() {
        return code;
    }

    public int vendor() {
        return vendor;
    }

    public boolean is(AvpType type) {
        return code == type.code() && vendor == type.vendor();
    }

    /** Not a copy. */
    public byte[] bytes() {
        return data;
    }

    public String text() {
        return new String(data, UTF_8);
    }

    public int number() {
        if (data.length != Integer.BYTES) {
            throw wrongLength();
        }
        return ByteBuffer.wrap(data).getInt();
    }

    /** For an enum whose constants are in the order of the AVP's values. */
    public <E extends Enum<E>> E choice(Class<E> type) {
        E[] choices = type.getEnumConstants();
        if (number() < 0 || number() >= choices.length) {
            throw invalid(this + " cannot be " + number() + ".");
        }
        return choices[number()];
    }

    public Avps members() {
        return Avps.read(ByteBuffer.wrap(data));
    }

    /** The fault to throw when its value is not one that it may have. */
    public DiameterFault invalid(String sentence) {
        return new DiameterFault(Result.INVALID_AVP_VALUE, sentence, this);
    }

    DiameterFault wrongLength() {
        return new DiameterFault(Result.INVALID_AVP_LENGTH, "The length of " + this + " is wrong.", this);
    }

    boolean isMandatory() {
        return (flags & MANDATORY) != 0;
    }

    Avp withData(byte[] other) {
        return new Avp(code, flags, vendor, other);
    }

    /** With its padding. */
    int length() {
        return headerLength(flags) + data.length + (-data.length & 3);
    }

    void writeTo(ByteBuffer out) {
        out.putInt(code).putInt(flags << 24 | (headerLength(flags) + data.length));
        if ((flags & VENDOR) != 0) {
            out.putInt(vendor);
        }
        out.put(data).position(out.position() + (-data.length & 3));
    }

    private static int headerLength(int flags) {
        return (flags & VENDOR) == 0 ? 8 : 12;
    }

    /** Never its value, which may be a key. */
    @Override
    public String toString() {
        return "AVP " + Integer.toUnsignedString(code)
                + (vendor == 0 ? "" : " of vendor " + Integer.toUnsignedString(vendor));
    }
}
