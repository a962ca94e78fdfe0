package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, in whichever encoding a spreadsheet or an editor saved it.
 *
 * @param isGuessed whether it was not Unicode, and was read as Windows-1252
 */
record FileText(String text, boolean isGuessed) {
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /**
     * What other encodings look like when read as Windows-1252: a byte that it lacks, a letter of UTF-8, two signs in a
     * row, or four characters in a row that are not ASCII.
     */
    private static final Pattern GARBLED =
            Pattern.compile("\\x{FFFD}|[\\xC2\\xC3][^\\p{ASCII}\\xC0-\\xFF]|[^\\p{ASCII}\\p{L}\\xA0]{2}|\\P{ASCII}{4}");

    static FileText of(byte[] file) {
        String head = HexFormat.of().formatHex(file, 0, Math.min(file.length, 4));
        if ("504b0304".equals(head) || "d0cf11e0".equals(head) || head.startsWith("1f8b")) {
            throw new BadInput(0, "", "This is a workbook or an archive: save the sheet as CSV, and import that.");
        }
        Charset wide = wideEncoding(head);
        Optional<String> unicode = decode(file, wide == null ? UTF_8 : wide);
        if (unicode.isEmpty() && (wide != null || head.startsWith("efbbbf"))) {
            throw new BadInput(0, "", "The file begins as Unicode, but is damaged or cut short.");
        }
        String text = unicode.orElseGet(() -> new String(file, WINDOWS));
        if (text.indexOf(0) >= 0) {
            throw new BadInput(0, "", "This is not a text file: expected CSV or Cx XML.");
        }
        // Files that were joined end to end have a byte-order mark at each seam, and DOS tools end one with Ctrl-Z.
        return new FileText(text.replace("\uFEFF", "").replace("\u001A", ""), unicode.isEmpty());
    }

    /** Refuses a guess that has plainly gone wrong, which would store names and passwords that nobody can type. */
    void checkGuess() {
        Matcher garbled = GARBLED.matcher(text);
        if (garbled.find()) {
            throw new BadInput(
                    (int) text.substring(0, garbled.end()).lines().count(),
                    "",
                    "The file is neither Unicode throughout nor Windows-1252: save it as UTF-8.");
        }
    }

    /** By the byte-order mark, or else by where the zero bytes of a first ASCII character lie. */
    private static @Nullable Charset wideEncoding(String head) {
        if (head.matches("(fffe|..00)0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.matches("0000(feff|00..)")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.matches("(fffe|..00).*")) {
            return StandardCharsets.UTF_16LE;
        }
        return head.matches("(feff|00..).*") ? StandardCharsets.UTF_16BE : null;
    }

    private static Optional<String> decode(byte[] file, Charset charset) {
        try {
            return Optional.of(
                    charset.newDecoder().decode(ByteBuffer.wrap(file)).toString());
        } catch (CharacterCodingException e) {
            return Optional.empty();
        }
    }
}
