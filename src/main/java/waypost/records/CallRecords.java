package waypost.records;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.storage.Database;
import waypost.storage.Sql;
import waypost.trace.report.Outcome;
import waypost.trace.report.SearchText;

/** Searches the stored records, newest first. Its methods block, so they are for HTTP threads. */
public final class CallRecords {
    private static final String PARTIES = "lower(caller || ' ' || dialled || ' ' || reached)";
    private static final String DETAILS =
            "lower(call_id || ' ' || charging_id || ' ' || source || ' ' || device || ' ' || cause)";
    private static final String SUCCEEDED = "(status < 300 and cause = '')";
    private static final int READ_AT_ONCE = 2_000;

    /**
     * An empty or null part matches all.
     *
     * @param aliases identities that count as a match of the text
     */
    public record Query(
            String text,
            List<String> aliases,
            CallRecord.@Nullable Kind kind,
            @Nullable Outcome outcome,
            Instant since,
            Instant until) {}

    /** Takes records one by one. */
    @FunctionalInterface
    public interface Sink<E extends Exception> {
        void accept(CallRecord call) throws E;
    }

    private record Row(long id, CallRecord call) {}

    private final Database database;

    public CallRecords(Database database) {
        this.database = database;
    }

    public List<CallRecord> find(Query query, int offset, int limit) {
        return rows(query, RecordTable.firstIdAt(query.until()), offset, limit).stream()
                .map(Row::call)
                .toList();
    }

    public long count(Query query) {
        List<Object> values = new ArrayList<>();
        String sql = "select count(*) from call_record where "
                + condition(query, RecordTable.firstIdAt(query.until()), values);
        return database.readNow(session -> Sql.query(session, sql, row -> row.getLong(1), values.toArray()))
                .get(0);
    }

    /** Reads a few at a time, so that a slow reader holds no connection, and a long list little memory. */
    public <E extends Exception> void forEach(Query query, Sink<E> sink) throws E {
        List<Row> rows = rows(query, RecordTable.firstIdAt(query.until()), 0, READ_AT_ONCE);
        while (!rows.isEmpty()) {
            for (Row row : rows) {
                sink.accept(row.call());
            }
            rows = rows(query, rows.get(rows.size() - 1).id(), 0, READ_AT_ONCE);
        }
    }

    private List<Row> rows(Query query, long beforeId, int offset, int limit) {
        List<Object> values = new ArrayList<>();
        String sql = "select " + RecordTable.COLUMNS + " from call_record where " + condition(query, beforeId, values)
                + " order by id desc offset " + offset + " rows fetch first " + limit + " rows only";
        return database.readNow(session ->
                Sql.query(session, sql, row -> new Row(row.getLong("id"), RecordTable.read(row)), values.toArray()));
    }

    private static String condition(Query query, long beforeId, List<Object> values) {
        StringBuilder sql = new StringBuilder("id >= ? and id < ?");
        values.addAll(List.of(RecordTable.firstIdAt(query.since()), beforeId));
        if (query.kind() != null) {
            sql.append(" and kind = ?");
            values.add(query.kind().name());
        }
        if (query.outcome() != null) {
            sql.append(
                    switch (query.outcome()) {
                        case SUCCEEDED -> " and " + SUCCEEDED;
                        case FAILED -> " and not " + SUCCEEDED;
                        case CHALLENGED, PENDING -> " and 1 = 0";
                    });
        }
        SearchText text = SearchText.of(query.text());
        if (!text.lowerCase().isEmpty()) {
            sql.append(" and (position(? in ").append(PARTIES).append(") > 0");
            sql.append(text.status() > 0 ? " or status = ?" : " or position(? in " + DETAILS + ") > 0");
            values.addAll(List.of(text.lowerCase(), text.status() > 0 ? text.status() : text.lowerCase()));
            if (!text.digits().isEmpty()) {
                sql.append(" or position(? in replace(replace(").append(PARTIES).append(", '-', ''), '.', '')) > 0");
                values.add(text.digits());
            }
            for (String alias : query.aliases()) {
                sql.append(" or caller = ? or dialled = ? or reached = ?");
                values.addAll(List.of(alias, alias, alias));
            }
            sql.append(')');
        }
        return sql.toString();
    }
}
