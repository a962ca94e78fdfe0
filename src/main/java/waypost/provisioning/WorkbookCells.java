package waypost.provisioning;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.xml.XmlAttribute;
import waypost.xml.XmlElement;
import waypost.xml.XmlNode;

/** Gives the cells of a workbook the text that was typed into them (ECMA-376 part 1, 18.3.1.4). */
final class WorkbookCells {
    /** A spreadsheet keeps this many digits of a number. */
    private static final int DIGITS = 15;

    private static final int MOST_COLUMNS = 16_384;
    private static final int BYTES_PER_TEXT = 80;
    private static final Pattern REFERENCE = Pattern.compile("[A-Z]{1,3}");
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,40}(\\.\\d{1,40})?([eE][+-]?\\d{1,3})?");
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
    private static final Pattern BUILT_IN_DATE = Pattern.compile("1[4-9]|2[0-2]|4[5-7]");
    private static final Pattern DATE_CODE =
            Pattern.compile("(?i)(\\[[^]]*])?(yy|dd?[ ./\\\\-]|mm?[ ./\\\\-]|mmm|hh?:).*");
    private static final Pattern ZEROS_CODE = Pattern.compile("0{2,32}");
    private static final String DATE = "#DATE!";

    private final List<String> sharedTexts = new ArrayList<>();
    /** The code of each style's number format; {@link #DATE} for any date. */
    private final List<String> numberFormats = new ArrayList<>();

    WorkbookCells(WorkbookParts parts, HeapBudget heap) throws IOException {
        parts.read("xl/sharedStrings.xml", "si", item -> {
            String text = richText(item);
            heap.hold(BYTES_PER_TEXT + 2L * text.length());
            return sharedTexts.add(text);
        });
        Map<String, String> codes = new HashMap<>();
        parts.read("xl/styles.xml", "numFmt", format -> {
            String code = attribute(format, "formatCode");
            codes.put(
                    attribute(format, "numFmtId"),
                    DATE_CODE.matcher(code).matches()
                            ? DATE
                            : ZEROS_CODE.matcher(code).matches() ? code : "");
            heap.hold(BYTES_PER_TEXT + 2L * attribute(format, "numFmtId").length());
            return true;
        });
        parts.read("xl/styles.xml", "cellXfs", styles -> {
            for (XmlElement style : styles.children("xf")) {
                String id = attribute(style, "numFmtId");
                numberFormats.add(BUILT_IN_DATE.matcher(id).matches() ? DATE : codes.getOrDefault(id, ""));
            }
            return false;
        });
    }

    /** Up to the last cell that holds something. */
    List<String> of(XmlElement row) {
        List<String> cells = new ArrayList<>();
        int column = -1;
        for (XmlElement cell : row.children("c")) {
            Matcher letters = REFERENCE.matcher(attribute(cell, "r"));
            column = letters.lookingAt()
                    ? letters.group().chars().reduce(0, (n, c) -> n * 26 + c - 'A' + 1) - 1
                    : column + 1;
            String text = text(cell);
            if (!text.isEmpty() && column < MOST_COLUMNS) {
                while (cells.size() <= column) {
                    cells.add("");
                }
                cells.set(column, text);
            }
        }
        return cells;
    }

    static String attribute(XmlElement element, String localName) {
        return element.attributes().stream()
                .filter(attribute -> attribute.name().local().equals(localName))
                .map(XmlAttribute::value)
                .findFirst()
                .orElse("");
    }

    private String text(XmlElement cell) {
        XmlElement inline = cell.child("is");
        if (inline != null) {
            return richText(inline);
        }
        XmlElement stored = cell.child("v");
        String value = stored == null ? "" : stored.text();
        String type = attribute(cell, "t");
        if (value.isEmpty()) {
            // A program that writes a formula without computing it leaves no value.
            return cell.child("f") == null || "str".equals(type) ? "" : "#VALUE!";
        }
        return switch (type) {
            case "s" -> item(sharedTexts, value, "#REF!");
            case "b" -> String.valueOf("1".equals(value));
            case "d" -> DATE;
            case "e", "str" -> Cells.trimmed(value);
            default -> number(value, item(numberFormats, attribute(cell, "s"), ""));
        };
    }

    /** One with more digits than were kept stays as {@code 8.9E+18}, which a row reports as damaged. */
    private static String number(String value, String format) {
        if (DATE.equals(format) || !NUMBER.matcher(value).matches()) {
            return DATE.equals(format) ? DATE : "#NUM!";
        }
        BigDecimal number = new BigDecimal(value, new MathContext(DIGITS)).stripTrailingZeros();
        if (number.precision() - number.scale() > DIGITS) {
            return number.round(new MathContext(3)).toString();
        }
        String digits = number.toPlainString();
        return "0".repeat(Math.max(0, format.length() - digits.length())) + digits;
    }

    private static String item(List<String> items, String index, String otherwise) {
        try {
            return items.get(index.isEmpty() ? 0 : Integer.parseInt(index));
        } catch (NumberFormatException | IndexOutOfBoundsException e) {
            return otherwise;
        }
    }

    /** A text is one piece, or runs in different fonts. Its phonetic reading, in {@code rPh}, is not part of it. */
    private static String richText(XmlElement item) {
        String text = Stream.concat(Stream.of(item), item.children("r").stream())
                .flatMap(run -> run.children("t").stream())
                .flatMap(piece -> piece.nodes().stream())
                .map(node -> node instanceof XmlNode.Text part ? part.value() : "")
                .collect(Collectors.joining());
        return Cells.trimmed(ESCAPE.matcher(text)
                .replaceAll(
                        escape -> Matcher.quoteReplacement(Character.toString(Integer.parseInt(escape.group(1), 16)))));
    }
}
