package waypost.provisioning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/**
 * A table's header, found under any title and with any of the usual separators.
 *
 * @param line counted from 1
 * @param titles as the file spells them
 */
record Header(int line, CSVFormat format, List<String> titles, Map<Column, Integer> positions) {
    private static final int LINES_SEARCHED = 100;
    private static final int LONGEST_LINE = 20_000;
    private static final List<CSVFormat> FORMATS = Stream.of(',', ';', '\t', '|')
            .map(separator -> CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(separator)
                    .setIgnoreSurroundingSpaces(true)
                    .get())
            .toList();

    static Header find(String text) {
        List<String> lines = text.lines().limit(LINES_SEARCHED).toList();
        for (int i = 0; i < lines.size(); i++) {
            for (CSVFormat format : FORMATS) {
                List<String> titles = cells(lines.get(i), format);
                List<Column> known = titles.stream()
                        .map(Column::named)
                        .filter(Objects::nonNull)
                        .toList();
                if (known.size() > 1 && (known.contains(Column.PRIVATE_ID) || known.contains(Column.IMSI))) {
                    return new Header(i + 1, format, titles, positions(titles, i + 1));
                }
            }
        }
        throw new BadInput(
                0,
                "",
                text.isBlank()
                        ? "The file is empty."
                        : "No header was found: expected a line such as private_id,public_ids,password,k,opc or imsi,ki,opc,msisdn.");
    }

    boolean has(Column column) {
        return positions.containsKey(column);
    }

    String titleOf(Column column) {
        Integer position = positions.get(column);
        return position == null ? column.title() : titles.get(position);
    }

    /** The column that gave a field of a draft. In a SIM list, identities come from the IMSI and the number. */
    String titleOfField(String field) {
        Column column = Column.named(field);
        if (column == Column.PRIVATE_ID && !has(column)) {
            return titleOf(Column.IMSI);
        }
        if (column == Column.PUBLIC_IDS && !has(column) && has(Column.MSISDN)) {
            return titleOf(Column.MSISDN);
        }
        if (column == Column.PASSWORD && !has(column) && has(Column.K)) {
            return titleOf(Column.K);
        }
        return column == null ? field : titleOf(column);
    }

    List<String> unknownTitles() {
        return titles.stream()
                .filter(title -> !title.isEmpty() && Column.named(title) == null)
                .toList();
    }

    private static Map<Column, Integer> positions(List<String> titles, int line) {
        Map<Column, Integer> positions = new EnumMap<>(Column.class);
        for (int i = 0; i < titles.size(); i++) {
            Column column = Column.named(titles.get(i));
            if (column != null && positions.put(column, i) != null) {
                throw new BadInput(line, titles.get(i), "Two columns give " + column.title() + ": remove one.");
            }
        }
        return positions;
    }

    private static List<String> cells(String line, CSVFormat format) {
        if (line.length() > LONGEST_LINE) {
            return List.of();
        }
        try (CSVParser parser = CSVParser.parse(line, format)) {
            return parser.stream()
                    .flatMap(record -> record.stream().map(Cells::trimmed))
                    .toList();
        } catch (IOException | UncheckedIOException notThisSeparator) {
            return List.of();
        }
    }
}
