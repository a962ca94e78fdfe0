package waypost.provisioning;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * SIM cards in JSON. Open5GS keeps a subscriber in one document. PyHSS keeps the keys in one list, and the numbers in two
 * others, which are joined here by IMSI.
 */
final class JsonCards implements Table {
    /** Open5GS's field for a card's keys. */
    static final String SECURITY = "security";

    private static final List<String> TITLES = List.of("imsi", "msisdn", "barred", "k", "opc", "op", "amf", "sqn");
    private static final Header OPEN5GS = Header.of(0, Format.OPEN5GS, TITLES);
    private static final Header PYHSS = Header.of(0, Format.PYHSS, TITLES);
    private static final Header OTHER = Header.of(0, Format.SIM_LIST, TITLES);
    private static final List<String> PYHSS_IDS = List.of("auc_id", "subscriber_id", "ims_subscriber_id");
    private static final int BYTES_PER_DETAILS = 500;

    private final FileText file;
    private final Map<String, Details> detailsByImsi = new LinkedHashMap<>();
    private final Map<String, String> imsiByAucId = new HashMap<>();

    /** What PyHSS's records without keys say of a card. */
    private record Details(int line, String numbers, String barred) {
        Details with(Details more) {
            return new Details(line, numbers + "," + more.numbers, barred.isEmpty() ? more.barred : barred);
        }
    }

    JsonCards(FileText file, HeapBudget heap) throws IOException {
        this.file = file;
        try (JsonRecords records = new JsonRecords(file.open())) {
            JsonNode record = records.next();
            if (record != null && Stream.of("imsi", "auc_id").noneMatch(record::has)) {
                throw Format.unknown("This JSON does not begin with a subscriber that has an imsi.");
            }
            for (; record != null; record = records.next()) {
                if (isDetails(record)) {
                    String imsi = text(record.path("imsi"));
                    Details details = detailsByImsi.merge(imsi, details(records.line(), record), Details::with);
                    heap.hold(BYTES_PER_DETAILS
                            + 2L * (imsi.length() + details.numbers().length()));
                    if (record.path("auc_id").isInt()) {
                        imsiByAucId.put(record.path("auc_id").asText(), imsi);
                    }
                }
            }
        }
    }

    @Override
    public void read(Predicate<Row> taker) throws IOException {
        Map<String, Details> unjoined = new LinkedHashMap<>(detailsByImsi);
        try (JsonRecords records = new JsonRecords(file.open())) {
            for (JsonNode record = records.next(); record != null; record = records.next()) {
                if (!isDetails(record) && !taker.test(card(records.line(), record, unjoined))) {
                    return;
                }
            }
        }
        for (Map.Entry<String, Details> card : unjoined.entrySet()) {
            if (!taker.test(row(PYHSS, card.getKey(), card.getValue(), MissingNode.getInstance()))) {
                return;
            }
        }
    }

    /** As CSV, mongoexport writes a field that it was not told to take apart as JSON in one cell. */
    static Row withSecurityRead(Row row) {
        int position =
                row.header().format() == Format.OPEN5GS ? row.header().titles().indexOf(SECURITY) : -1;
        if (position < 0 || position >= row.cells().size()) {
            return row;
        }
        try {
            Details details = new Details(row.line(), row.raw(Column.MSISDN), "");
            return row(
                    OPEN5GS,
                    row.raw(Column.IMSI),
                    details,
                    JsonRecords.JSON.readTree(row.cells().get(position)));
        } catch (JsonProcessingException e) {
            throw new BadInput(row.line(), SECURITY, "Expected the JSON that mongoexport writes here.");
        }
    }

    private Row card(int line, JsonNode record, Map<String, Details> unjoined) {
        String written = text(record.path("imsi"));
        String imsi = written.isEmpty() ? imsiByAucId.getOrDefault(text(record.path("auc_id")), "") : written;
        Details own = details(line, record);
        Details more = unjoined.remove(imsi);
        Header header = isPyHss(record) ? PYHSS : record.has(SECURITY) || record.has("_id") ? OPEN5GS : OTHER;
        return row(
                header,
                imsi,
                more == null ? own : own.with(more),
                record.has(SECURITY) ? record.path(SECURITY) : record);
    }

    private static Row row(Header header, String imsi, Details details, JsonNode keys) {
        return new Row(
                header,
                details.line(),
                List.of(
                        imsi,
                        "[" + details.numbers() + "]",
                        details.barred(),
                        text(keys.path(keys.has("ki") ? "ki" : "k")),
                        text(keys.path("opc")),
                        text(keys.path("op")),
                        text(keys.path("amf")),
                        text(keys.path("sqn"))));
    }

    private static boolean isPyHss(JsonNode record) {
        return PYHSS_IDS.stream().anyMatch(record::has);
    }

    private static boolean isDetails(JsonNode record) {
        return !record.has("ki")
                && !record.has("k")
                && !record.has(SECURITY)
                && (isPyHss(record) || record.has("msisdn_list"))
                && !text(record.path("imsi")).isEmpty();
    }

    private static Details details(int line, JsonNode record) {
        JsonNode enabled = record.path("enabled");
        return new Details(
                line,
                text(record.path("msisdn")) + "," + text(record.path("msisdn_list")),
                text(enabled).isEmpty() ? "" : String.valueOf(!enabled.asBoolean()));
    }

    /** A list has commas between its items. MongoDB's extended JSON writes a number as {"$numberLong": "97"}. */
    private static String text(JsonNode value) {
        if (value.isContainerNode()) {
            List<String> parts = new ArrayList<>();
            value.forEach(part -> parts.add(text(part)));
            return String.join(",", parts);
        }
        return value.isNull() ? "" : Cells.trimmed(value.asText());
    }
}
