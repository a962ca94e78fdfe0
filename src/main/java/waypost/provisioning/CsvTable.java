package waypost.provisioning;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** A table in text, with any of the usual separators. */
record CsvTable(FileText file, CSVFormat dialect, Header header) implements Table {
    private static final int LONGEST_HEADER = 20_000;
    private static final List<CSVFormat> DIALECTS = Stream.of(',', ';', '\t', '|')
            .map(separator -> CSVFormat.RFC4180
                    .builder()
                    .setDelimiter(separator)
                    .setIgnoreSurroundingSpaces(true)
                    .get())
            .toList();

    static CsvTable of(FileText file) throws IOException {
        List<String> lines = new ArrayList<>();
        try (TextReader text = file.open()) {
            for (String line = text.readLine();
                    line != null && lines.size() < Header.LINES_SEARCHED;
                    line = text.readLine()) {
                lines.add(line.length() > LONGEST_HEADER ? "" : line);
            }
        }
        return DIALECTS.stream()
                .flatMap(dialect -> Optional.ofNullable(Header.find(
                                lines.stream().map(line -> cells(line, dialect)).toList()))
                        .map(header -> new CsvTable(file, dialect, header))
                        .stream())
                .min(Comparator.comparingInt(table -> table.header().line()))
                .orElseThrow(() -> Format.unknown("No header was found."));
    }

    @Override
    public void read(Predicate<Row> taker) throws IOException {
        try (TextReader text = file.open()) {
            for (int i = 0; i < header.line(); i++) {
                text.readLine();
            }
            int line = header.line() + 1;
            try (CSVParser parser = CSVParser.parse(text, dialect)) {
                for (CSVRecord record : parser) {
                    text.endRecord();
                    Row row = new Row(header, line, trimmed(record));
                    if (row.isData() && !taker.test(JsonCards.withSecurityRead(row))) {
                        return;
                    }
                    line = header.line() + 1 + (int) parser.getCurrentLineNumber();
                }
            } catch (UncheckedIOException e) {
                throw new BadInput(
                        line, "", "A quoted cell is not closed properly: write a quote inside a cell as two quotes.");
            }
        }
    }

    private static List<String> cells(String line, CSVFormat dialect) {
        try (CSVParser parser = CSVParser.parse(line, dialect)) {
            return parser.stream().findFirst().map(CsvTable::trimmed).orElse(List.of());
        } catch (IOException | UncheckedIOException notThisSeparator) {
            return List.of();
        }
    }

    private static List<String> trimmed(CSVRecord record) {
        return record.stream().map(Cells::trimmed).toList();
    }
}
