package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's text, in whichever encoding a spreadsheet or an editor saved it.
 *
 * @param isGuessed whether it was not Unicode, named no code page, and was read as Windows-1252
 */
record FileText(Upload file, Charset charset, boolean isGuessed) {
    private static final int PIECE = 8192;
    private static final int LONGEST_DECLARATION = 300;
    private static final Pattern DECLARED =
            Pattern.compile("\\s*<\\?xml[^>]{0,100}encoding\\s*=\\s*[\"'](?!(?i)utf)(\\w[\\w.:-]*)");
    private static final Charset WINDOWS = Charset.forName("windows-1252");

    /**
     * What other encodings look like when read as Windows-1252: a byte that it lacks, a letter of UTF-8, two signs in a
     * row, or four characters in a row that are not ASCII.
     */
    private static final Pattern GARBLED =
            Pattern.compile("\\x{FFFD}|[\\xC2\\xC3][^\\p{ASCII}\\xC0-\\xFF]|[^\\p{ASCII}\\p{L}\\xA0]{2}|\\P{ASCII}{4}");

    static FileText of(Upload file) throws IOException {
        String head = file.signature();
        Charset wide = wideEncoding(head);
        FileText unicode = new FileText(file, wide == null ? UTF_8 : wide, false);
        if (unicode.decodes()) {
            return unicode;
        }
        if (wide != null || head.startsWith("efbbbf")) {
            throw new BadInput(
                    0, "", "The file begins as Unicode, but is damaged, cut short or no text. " + Format.THOSE_READ);
        }
        Charset declared = declaredEncoding(file);
        if (declared != null) {
            return new FileText(file, declared, false);
        }
        FileText guess = new FileText(file, WINDOWS, true);
        guess.checkGuess();
        return guess;
    }

    TextReader open() throws IOException {
        return new TextReader(new InputStreamReader(file.open(), charset));
    }

    /** The first two characters that are no white space. */
    String opening() throws IOException {
        try (TextReader text = open()) {
            StringBuilder opening = new StringBuilder();
            while (opening.length() < 2 && text.skipSpace() >= 0) {
                opening.append((char) text.read());
            }
            return opening.toString();
        }
    }

    private boolean decodes() throws IOException {
        try (Reader text = new InputStreamReader(file.open(), charset.newDecoder())) {
            char[] piece = new char[PIECE];
            for (int count = text.read(piece); count > 0; count = text.read(piece)) {
                refuseBinary(new String(piece, 0, count));
            }
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    /** Refuses a guess that has plainly gone wrong, which would store names and passwords that nobody can type. */
    private void checkGuess() throws IOException {
        try (TextReader text = open()) {
            char[] piece = new char[PIECE];
            String overlap = "";
            for (int count = text.read(piece); count > 0; count = text.read(piece)) {
                String part = overlap + new String(piece, 0, count);
                refuseBinary(part);
                Matcher garbled = GARBLED.matcher(part);
                if (garbled.find()) {
                    long linesAfter = part.chars()
                            .skip(garbled.end())
                            .filter(c -> c == '\n')
                            .count();
                    throw new BadInput(
                            text.line() - (int) linesAfter,
                            "",
                            "The file is neither Unicode throughout nor Windows-1252: save it as UTF-8.");
                }
                overlap = part.substring(Math.max(0, part.length() - 3));
                text.endRecord();
            }
        }
    }

    private static void refuseBinary(String text) {
        if (text.indexOf(0) >= 0) {
            throw Format.unknown("This is not a text file.");
        }
    }

    /** The code page that XML names. */
    private static @Nullable Charset declaredEncoding(Upload file) throws IOException {
        try (InputStream in = file.open()) {
            Matcher declared = DECLARED.matcher(new String(in.readNBytes(LONGEST_DECLARATION), WINDOWS));
            if (!declared.lookingAt()) {
                return null;
            }
            if (!Charset.isSupported(declared.group(1))) {
                throw new BadInput(1, "", "The encoding " + declared.group(1) + " is unknown: save the file as UTF-8.");
            }
            return Charset.forName(declared.group(1));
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
}
