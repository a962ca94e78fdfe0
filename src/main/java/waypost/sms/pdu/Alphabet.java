package waypost.sms.pdu;

/** How user data is coded. */
enum Alphabet {
    GSM_7("GSM-7"),
    BINARY("binary"),
    /** Phones write UTF-16 under this name, so it carries emoji. */
    UCS_2("UCS-2");

    private final String title;

    Alphabet(String title) {
        this.title = title;
    }

    /** TS 23.038 4. Reserved values count as GSM-7, and compressed text as binary. */
    static Alphabet of(int codingScheme) {
        if (codingScheme < 0x80) {
            int bits = (codingScheme >> 2) & 3;
            return (codingScheme & 0x20) != 0 || bits == 1 ? BINARY : bits == 2 ? UCS_2 : GSM_7;
        }
        return switch (codingScheme >> 4) {
            case 0xE -> UCS_2;
            case 0xF -> (codingScheme & 4) == 0 ? GSM_7 : BINARY;
            default -> GSM_7;
        };
    }

    String title() {
        return title;
    }
}
