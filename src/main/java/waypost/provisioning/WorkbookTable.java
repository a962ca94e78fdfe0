package waypost.provisioning;

import static waypost.provisioning.WorkbookCells.attribute;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import waypost.sip.SipText;
import waypost.xml.XmlElement;

/** The first visible sheet of an .xlsx workbook that has a header. A row's line is its number. */
final class WorkbookTable implements Table {
    private final WorkbookParts parts;
    private final WorkbookCells cells;
    private final Sheet sheet;

    private record Sheet(String part, Header header) {}

    WorkbookTable(WorkbookParts parts, Batch batch) throws IOException {
        this.parts = parts;
        parts.verify();
        cells = new WorkbookCells(parts, batch.heap());
        List<XmlElement> listed = childrenOf("xl/workbook.xml", "sheets");
        if (listed.isEmpty()) {
            throw Format.unknown("This archive is no .xlsx workbook: unpack it, or save the sheet as .xlsx or CSV.");
        }
        Map<String, String> partsById = new HashMap<>();
        for (XmlElement link : childrenOf("xl/_rels/workbook.xml.rels", "Relationships")) {
            String target = attribute(link, "Target");
            partsById.put(attribute(link, "Id"), target.startsWith("/") ? target.substring(1) : "xl/" + target);
        }
        Set<String> seen = new HashSet<>();
        Sheet found = null;
        for (XmlElement each : listed) {
            String part = partsById.getOrDefault(attribute(each, "id"), "");
            if (!seen.add(part)) {
                // Any number of sheets can name one large part.
                continue;
            }
            List<List<String>> lines = firstLines(part);
            boolean isHidden = attribute(each, "state").toLowerCase(Locale.ROOT).contains("hidden");
            Header header = isHidden || found != null ? null : Header.find(lines);
            if (header != null) {
                found = new Sheet(part, header.format() == Format.OWN ? header.as(Format.OWN_WORKBOOK) : header);
            } else if (lines.stream().anyMatch(line -> !line.isEmpty())) {
                batch.warn("The sheet " + SipText.excerpt(attribute(each, "name"))
                        + " was not read: only the first visible one with a header is.");
            }
        }
        if (found == null) {
            throw Format.unknown("No header was found on any visible sheet.");
        }
        sheet = found;
    }

    @Override
    public void read(Predicate<Row> taker) throws IOException {
        readRows(sheet.part(), (number, texts) -> {
            Row row = new Row(sheet.header(), number, texts);
            return number <= sheet.header().line() || !row.isData() || taker.test(JsonCards.withSecurityRead(row));
        });
    }

    private List<XmlElement> childrenOf(String part, String element) throws IOException {
        List<XmlElement> children = new ArrayList<>();
        parts.read(part, element, parent -> {
            children.addAll(parent.children());
            return false;
        });
        return children;
    }

    private List<List<String>> firstLines(String part) throws IOException {
        List<List<String>> lines = new ArrayList<>();
        readRows(part, (number, texts) -> {
            while (lines.size() < Math.min(number - 1, Header.LINES_SEARCHED)) {
                lines.add(List.of());
            }
            return lines.size() < Header.LINES_SEARCHED && lines.add(texts);
        });
        return lines;
    }

    private void readRows(String part, BiPredicate<Integer, List<String>> taker) throws IOException {
        parts.read(part, "row", new Predicate<>() {
            private int number;
            private long characters;

            @Override
            public boolean test(XmlElement row) {
                String written = attribute(row, "r");
                number = written.matches("\\d{1,9}") ? Integer.parseInt(written) : number + 1;
                List<String> texts = cells.of(row);
                // Any number of cells can name one long shared text.
                characters +=
                        texts.stream().mapToLong(text -> text.length() + 1L).sum();
                if (characters > WorkbookParts.MOST_BYTES) {
                    throw WorkbookParts.tooLarge();
                }
                return taker.test(number, texts);
            }
        });
    }
}
