package waypost.sms.pdu;

import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** TP-UD with the fields that describe it (TS 23.040 9.2.3.24). It is relayed octet for octet, and decoded only to be read. */
public final class UserData {
    /** The most parts of a long message. */
    public static final int MOST_PARTS = 255;

    private static final int MOST_OCTETS = 140;
    private static final int MOST_SEPTETS = 160;
    private static final int SEPTETS_OF_A_PART = 153;
    private static final int OCTETS_OF_A_PART = 134;
    private static final int GSM_7_SCHEME = 0;
    private static final int UCS_2_SCHEME = 8;

    private final int codingScheme;
    private final int length;
    private final byte[] octets;
    private final int headerOctets;
    private final Concatenation concatenation;

    private UserData(int codingScheme, int length, byte[] octets, int headerOctets) {
        this.codingScheme = codingScheme;
        this.length = length;
        this.octets = octets;
        this.headerOctets = headerOctets;
        concatenation =
                headerOctets == 0 ? Concatenation.NONE : Concatenation.in(Arrays.copyOfRange(octets, 1, headerOctets));
    }

    /** Reads TP-UDL and TP-UD. */
    static UserData read(PduReader pdu, int codingScheme, boolean hasHeader) {
        Alphabet alphabet = Alphabet.of(codingScheme);
        boolean countsSeptets = alphabet == Alphabet.GSM_7;
        int length = pdu.octet("TP-UDL");
        int most = countsSeptets ? MOST_SEPTETS : MOST_OCTETS;
        if (length > most) {
            throw new MalformedPduException("TP-UDL is " + length + ", and " + alphabet.title() + " allows " + most);
        }
        byte[] octets = pdu.octets(countsSeptets ? Gsm7.octetsFor(length) : length, "TP-UD");
        int headerOctets = hasHeader ? 1 + new PduReader(octets).octet("the user data header") : 0;
        if ((countsSeptets ? Gsm7.septetsFor(headerOctets) : headerOctets) > length) {
            throw new MalformedPduException("the user data header is longer than TP-UD");
        }
        if (alphabet == Alphabet.UCS_2 && (length - headerOctets) % 2 != 0) {
            throw new MalformedPduException("its UCS-2 text has an odd number of octets");
        }
        return new UserData(codingScheme, length, octets, headerOctets);
    }

    /**
     * A text in as few parts as it takes, in GSM-7 if that has all its characters. No character is split.
     *
     * @param reference tells this long message from the sender's others
     * @throws IllegalArgumentException if it takes more than {@link #MOST_PARTS}
     */
    public static List<UserData> split(String text, int reference) {
        boolean isGsm = Gsm7.canEncode(text);
        byte[] whole = isGsm ? Gsm7.encode(text) : text.getBytes(UTF_16BE);
        List<byte[]> pieces = whole.length <= (isGsm ? MOST_SEPTETS : MOST_OCTETS) ? List.of(whole) : cut(whole, isGsm);
        if (pieces.size() > MOST_PARTS) {
            throw new IllegalArgumentException(
                    "The text takes " + pieces.size() + " parts, and a long SMS has at most " + MOST_PARTS + ".");
        }
        return IntStream.range(0, pieces.size())
                .mapToObj(i -> of(pieces.get(i), isGsm, new Concatenation(reference, pieces.size(), i + 1).header()))
                .toList();
    }

    private static List<byte[]> cut(byte[] whole, boolean isGsm) {
        List<byte[]> pieces = new ArrayList<>();
        int start = 0;
        while (start < whole.length) {
            int end = Math.min(whole.length, start + (isGsm ? SEPTETS_OF_A_PART : OCTETS_OF_A_PART));
            if (isGsm && whole[end - 1] == Gsm7.ESCAPE) {
                end--;
            } else if (!isGsm && Character.isHighSurrogate((char) (whole[end - 2] << 8))) {
                end -= 2;
            }
            pieces.add(Arrays.copyOfRange(whole, start, end));
            start = end;
        }
        return pieces;
    }

    private static UserData of(byte[] piece, boolean isGsm, byte[] header) {
        if (!isGsm) {
            byte[] octets = new PduWriter().octets(header).octets(piece).toBytes();
            return new UserData(UCS_2_SCHEME, octets.length, octets, header.length);
        }
        int skipped = Gsm7.septetsFor(header.length);
        byte[] octets = Gsm7.pack(piece, skipped);
        System.arraycopy(header, 0, octets, 0, header.length);
        return new UserData(GSM_7_SCHEME, skipped + piece.length, octets, header.length);
    }

    /** The text of parts that follow each other. A character that the sender split between two is made whole. */
    public static String join(List<UserData> parts) {
        StringBuilder text = new StringBuilder();
        PduWriter run = new PduWriter();
        for (int i = 0; i < parts.size(); i++) {
            Alphabet alphabet = parts.get(i).alphabet();
            run.octets(parts.get(i).content());
            if (i + 1 == parts.size() || parts.get(i + 1).alphabet() != alphabet) {
                text.append(
                        switch (alphabet) {
                            case GSM_7 -> Gsm7.decode(run.toBytes());
                            case UCS_2 -> new String(run.toBytes(), UTF_16BE);
                            case BINARY -> "";
                        });
                run = new PduWriter();
            }
        }
        return text.toString();
    }

    /** Empty if it is binary. */
    public String text() {
        return join(List.of(this));
    }

    public boolean isText() {
        return alphabet() != Alphabet.BINARY;
    }

    public Concatenation concatenation() {
        return concatenation;
    }

    /** Such as {@code part 1 of 2 of message 42, GSM-7 "Hello"}. */
    public String describe() {
        String place = concatenation.total() == 1
                ? ""
                : "part " + concatenation.number() + " of " + concatenation.total() + " of message "
                        + concatenation.reference() + ", ";
        return place + (isText() ? alphabet().title() + " " + quoted(text()) : content().length + " octets of data");
    }

    /** On one line, whatever it holds. */
    private static String quoted(String text) {
        return '"' + text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\uFFFE\\uFFFF]", " ") + '"';
    }

    int codingScheme() {
        return codingScheme;
    }

    boolean hasHeader() {
        return headerOctets > 0;
    }

    /** TP-UDL and TP-UD. */
    byte[] encode() {
        return new PduWriter().octet(length).octets(octets).toBytes();
    }

    private Alphabet alphabet() {
        return Alphabet.of(codingScheme);
    }

    /** What follows the header: septets, or else octets. */
    private byte[] content() {
        return alphabet() == Alphabet.GSM_7
                ? Gsm7.unpack(octets, Gsm7.septetsFor(headerOctets), length)
                : Arrays.copyOfRange(octets, headerOctets, length);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof UserData data
                && codingScheme == data.codingScheme
                && length == data.length
                && headerOctets == data.headerOctets
                && Arrays.equals(octets, data.octets);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(octets);
    }
}
