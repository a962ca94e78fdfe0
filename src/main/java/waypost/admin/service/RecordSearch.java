package waypost.admin.service;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;
import waypost.admin.http.Fields;
import waypost.admin.http.Paging;
import waypost.admin.http.Reply;
import waypost.admin.http.TimeRange;
import waypost.config.Values;
import waypost.hss.Subscriber;
import waypost.identity.PublicId;
import waypost.provisioning.Cells;
import waypost.records.CallRecord;
import waypost.records.CallRecords;
import waypost.trace.report.Outcome;

/**
 * Call records by {@code q}, {@code kind}, {@code outcome}, {@code since} and {@code until}.
 *
 * @param days how long they are kept; 0 if none are made
 */
public record RecordSearch(CallRecords records, Views views, int days, Clock clock) {
    private record Column(String title, Function<CallRecord, @Nullable Object> value) {}

    private static final List<Column> COLUMNS = List.of(
            new Column("kind", call -> Values.spelling(call.kind())),
            new Column("from", CallRecord::from),
            new Column("to", CallRecord::to),
            new Column("reached", CallRecord::reached),
            new Column("started_at", CallRecord::startedAt),
            new Column("answered_at", CallRecord::answeredAt),
            new Column("ended_at", CallRecord::endedAt),
            new Column("duration_seconds", call -> seconds(call.durationMillis())),
            new Column("outcome", call -> Values.spelling(call.outcome())),
            new Column("status", CallRecord::status),
            new Column("cause", CallRecord::cause),
            new Column("reason", CallRecord::reason),
            new Column("charging_id", CallRecord::chargingId),
            new Column("call_id", CallRecord::callId),
            new Column("source", CallRecord::source),
            new Column("transport", CallRecord::transport),
            new Column("device", CallRecord::device));

    public Paging.Page<CallRecord> page(Fields fields, Paging paging) {
        CallRecords.Query query = query(fields);
        return paging.page(records.find(query, paging.offset(), paging.limit()), records.count(query));
    }

    /** Every match, with no cell that a spreadsheet would run. */
    public Reply csv(Fields fields) {
        CallRecords.Query query = query(fields);
        // A database that is down is then an error, and not an empty file.
        records.find(query, 0, 1);
        return Reply.streamed("text/csv", out -> write(query, out)).savedAs("call-records", "csv");
    }

    private void write(CallRecords.Query query, Writer out) throws IOException {
        CSVPrinter printer = new CSVPrinter(out, CSVFormat.RFC4180);
        printer.printRecord(COLUMNS.stream().map(Column::title));
        records.forEach(
                query,
                call -> printer.printRecord(COLUMNS.stream()
                        .map(column ->
                                Cells.guarded(Objects.toString(column.value().apply(call), "")))));
        printer.flush();
    }

    private CallRecords.Query query(Fields fields) {
        TimeRange range = TimeRange.of(fields, clock.instant());
        return new CallRecords.Query(
                fields.text("q"),
                identitiesOf(fields.text("q")),
                fields.choice("kind", CallRecord.Kind.class),
                fields.choice("outcome", Outcome.class),
                range.since(),
                range.until());
    }

    /** So that a call to a number is also found by its owner's name. */
    private List<String> identitiesOf(String typed) {
        try {
            PublicId id = views.identities().parse(typed);
            return views.provisioning()
                    .flatMap(hss -> hss.subscribers().owner(id))
                    .map(Subscriber::publicIds)
                    .orElse(List.of());
        } catch (IllegalArgumentException noIdentity) {
            return List.of();
        }
    }

    private static @Nullable BigDecimal seconds(@Nullable Long millis) {
        return millis == null ? null : BigDecimal.valueOf(millis, 3);
    }
}
