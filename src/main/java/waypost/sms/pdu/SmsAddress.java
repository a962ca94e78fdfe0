package waypost.sms.pdu;

import java.util.regex.Pattern;

/**
 * A number or a name (TS 23.040 9.1.2.5).
 *
 * @param type the octet that holds the type of number and the numbering plan
 * @param value digits without a plus sign, or a name
 */
public record SmsAddress(int type, String value) {
    private static final int UNKNOWN = 0x81;
    private static final int INTERNATIONAL = 0x91;
    private static final int NATIONAL = 0xA1;
    private static final int ALPHANUMERIC = 0xD0;
    private static final int TYPE_OF_NUMBER = 0x70;
    private static final int MOST_DIGITS = 20;
    private static final int MOST_SEPTETS = 11;
    private static final int FILLER = 0xF;
    private static final String DIGITS = "0123456789*#abc";
    private static final Pattern NUMBER = Pattern.compile("\\+?[0-9*#]{1," + MOST_DIGITS + "}");

    /**
     * Reads {@code +12125550101}, {@code 1511} or {@code Waypost}. Only a plus sign makes a number international.
     *
     * @throws IllegalArgumentException if an SMS cannot carry it
     */
    public static SmsAddress parse(String text) {
        if (NUMBER.matcher(text).matches()) {
            return text.startsWith("+")
                    ? new SmsAddress(INTERNATIONAL, text.substring(1))
                    : new SmsAddress(UNKNOWN, text);
        }
        if (text.isEmpty() || !isName(text)) {
            throw new IllegalArgumentException("expected a number of up to " + MOST_DIGITS
                    + " digits, or a name of up to " + MOST_SEPTETS + " characters of the GSM alphabet");
        }
        return new SmsAddress(ALPHANUMERIC, text);
    }

    /** The number that a text is, or else as much of it as a name can hold. */
    public static SmsAddress nearest(String text) {
        if (NUMBER.matcher(text).matches()) {
            return parse(text);
        }
        String name = "";
        for (int i = 0; i < Math.min(text.length(), MOST_SEPTETS); i++) {
            name = isName(name + text.charAt(i)) ? name + text.charAt(i) : name;
        }
        return new SmsAddress(ALPHANUMERIC, name.isEmpty() ? "?" : name);
    }

    private static boolean isName(String text) {
        return Gsm7.canEncode(text)
                && Gsm7.encode(text).length <= MOST_SEPTETS
                && text.chars().noneMatch(Character::isISOControl);
    }

    /** Reads the transfer layer's form, whose length counts semi-octets. */
    static SmsAddress read(PduReader pdu, String field) {
        int length = pdu.octet(field);
        if (length > MOST_DIGITS) {
            throw new MalformedPduException(field + " has " + length + " digits, and may have " + MOST_DIGITS);
        }
        int type = pdu.octet(field) | 0x80;
        byte[] packed = pdu.octets((length + 1) / 2, field);
        if (isOfType(type, ALPHANUMERIC)) {
            return new SmsAddress(type, Gsm7.decode(Gsm7.unpack(packed, 0, length * 4 / 7)));
        }
        StringBuilder digits = new StringBuilder();
        for (int i = 0; i < length; i++) {
            int digit = (packed[i / 2] >> (i % 2 * 4)) & 0xF;
            if (digit != FILLER) {
                digits.append(DIGITS.charAt(digit));
            }
        }
        return new SmsAddress(type, digits.toString());
    }

    public boolean isName() {
        return isOfType(type, ALPHANUMERIC);
    }

    public boolean isNational() {
        return isOfType(type, NATIONAL);
    }

    /** The transfer layer's form. */
    byte[] encode() {
        byte[] septets = isName() ? Gsm7.encode(value) : new byte[0];
        return new PduWriter()
                .octet(isName() ? (septets.length * 7 + 3) / 4 : value.length())
                .octet(type)
                .octets(isName() ? Gsm7.pack(septets, 0) : packedDigits())
                .toBytes();
    }

    /** A number in the relay layer's form, without its length (TS 24.011 8.2.5.1). */
    byte[] encodeForRelay() {
        return new PduWriter().octet(type).octets(packedDigits()).toBytes();
    }

    private byte[] packedDigits() {
        byte[] packed = new byte[(value.length() + 1) / 2];
        for (int i = 0; i < packed.length; i++) {
            int second = 2 * i + 1 < value.length() ? DIGITS.indexOf(value.charAt(2 * i + 1)) : FILLER;
            packed[i] = (byte) ((second << 4) | DIGITS.indexOf(value.charAt(2 * i)));
        }
        return packed;
    }

    private static boolean isOfType(int type, int wanted) {
        return (type & TYPE_OF_NUMBER) == (wanted & TYPE_OF_NUMBER);
    }

    /** As a phone shows it. */
    @Override
    public String toString() {
        return isOfType(type, INTERNATIONAL) ? "+" + value : value.replaceAll("\\p{Cc}", " ");
    }
}
