package waypost.sms.pdu;

/**
 * A part's place in a long message (TS 23.040 9.2.3.24.1).
 *
 * @param number from 1
 */
public record Concatenation(int reference, int total, int number) {
    /** The place of a message that has one part. */
    public static final Concatenation NONE = new Concatenation(0, 1, 1);

    private static final int SHORT_REFERENCE = 0x00;
    private static final int LONG_REFERENCE = 0x08;

    /** Reads the elements of a user data header. One with impossible numbers is ignored, as the standard asks. */
    static Concatenation in(byte[] elements) {
        Concatenation found = NONE;
        PduReader header = new PduReader(elements);
        while (header.hasMore()) {
            int identifier = header.octet("an element of the user data header");
            byte[] value = header.lengthAndValue("an element of the user data header");
            if ((identifier == SHORT_REFERENCE && value.length == 3)
                    || (identifier == LONG_REFERENCE && value.length == 4)) {
                int reference = value.length == 3 ? value[0] & 0xFF : ((value[0] & 0xFF) << 8) | (value[1] & 0xFF);
                int total = value[value.length - 2] & 0xFF;
                int number = value[value.length - 1] & 0xFF;
                found = number >= 1 && number <= total ? new Concatenation(reference, total, number) : found;
            }
        }
        return found;
    }

    public boolean isOfSameMessage(Concatenation other) {
        return total > 1 && total == other.total && reference == other.reference;
    }

    /** A user data header with only this, or none for a lone part. */
    byte[] header() {
        return total == 1
                ? new byte[0]
                : new byte[] {5, SHORT_REFERENCE, 3, (byte) reference, (byte) total, (byte) number};
    }
}
