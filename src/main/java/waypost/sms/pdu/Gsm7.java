package waypost.sms.pdu;

/** The GSM 7-bit default alphabet and its extension table (TS 23.038 6.2.1). Unpacked, a septet takes one byte. */
final class Gsm7 {
    static final char ESCAPE = 0x1B;
    private static final String BASIC = "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ" + ESCAPE + "ÆæßÉ"
            + " !\"#¤%&'()*+,-./0123456789:;<=>?"
            + "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
            + "¿abcdefghijklmnopqrstuvwxyzäöñüà";
    private static final String EXTENDED = "\f^{}\\[~]|€";
    private static final String EXTENDED_CODES = "\n\u0014()/<=>@e";

    private Gsm7() {}

    static boolean canEncode(String text) {
        return text.chars().allMatch(c -> c != ESCAPE && (BASIC.indexOf(c) >= 0 || EXTENDED.indexOf(c) >= 0));
    }

    /** The septets of a text that {@link #canEncode}. */
    static byte[] encode(String text) {
        PduWriter septets = new PduWriter();
        text.chars().forEach(c -> {
            int basic = BASIC.indexOf(c);
            if (basic >= 0) {
                septets.octet(basic);
            } else {
                septets.octet(ESCAPE).octet(EXTENDED_CODES.charAt(EXTENDED.indexOf(c)));
            }
        });
        return septets.toBytes();
    }

    /** An unknown extension shows as its basic character, and an escape that leads nowhere as a space (6.2.1.1). */
    static String decode(byte[] septets) {
        StringBuilder text = new StringBuilder(septets.length);
        boolean isEscaped = false;
        for (byte septet : septets) {
            int extended = isEscaped ? EXTENDED_CODES.indexOf(septet) : -1;
            if (extended >= 0) {
                text.append(EXTENDED.charAt(extended));
            } else if (septet != ESCAPE) {
                text.append(BASIC.charAt(septet));
            } else if (isEscaped) {
                text.append(' ');
            }
            isEscaped = !isEscaped && septet == ESCAPE;
        }
        return text.append(isEscaped ? " " : "").toString();
    }

    static int octetsFor(int septets) {
        return (septets * 7 + 7) / 8;
    }

    /** How many septets it takes to cover some octets. */
    static int septetsFor(int octets) {
        return (octets * 8 + 6) / 7;
    }

    /** Packs septets (6.1.2.1), after leaving the room of {@code skipped} others empty. */
    static byte[] pack(byte[] septets, int skipped) {
        byte[] packed = new byte[octetsFor(skipped + septets.length)];
        for (int i = 0; i < septets.length; i++) {
            int bit = (skipped + i) * 7;
            int shifted = septets[i] << (bit % 8);
            packed[bit / 8] |= (byte) shifted;
            if (shifted > 0xFF) {
                packed[bit / 8 + 1] |= (byte) (shifted >> 8);
            }
        }
        return packed;
    }

    /** The septets from one position up to another. */
    static byte[] unpack(byte[] packed, int from, int to) {
        byte[] septets = new byte[to - from];
        for (int i = 0; i < septets.length; i++) {
            int bit = (from + i) * 7;
            int next = bit / 8 + 1 < packed.length ? packed[bit / 8 + 1] & 0xFF : 0;
            septets[i] = (byte) ((((next << 8) | (packed[bit / 8] & 0xFF)) >> (bit % 8)) & 0x7F);
        }
        return septets;
    }
}
