package waypost.records;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.storage.Sql;

/** The table {@code call_record}. A row's id is its start in nanoseconds, of which only the milliseconds are true. */
final class RecordTable {
    static final String COLUMNS =
            "id, kind, caller, dialled, reached, answered_at, ended_at, status, cause, reason, charging_id, call_id, source, transport, device";

    private static final long NANOS_PER_MILLI = 1_000_000;
    private static final int DELETED_AT_ONCE = 10_000;

    /** Keeps apart the ids of one millisecond. If two nodes still pick the same, the next attempt picks others. */
    private long serial = ThreadLocalRandom.current().nextLong(NANOS_PER_MILLI);

    static long firstIdAt(Instant time) {
        return time.toEpochMilli() * NANOS_PER_MILLI;
    }

    static CallRecord read(ResultSet row) throws SQLException {
        return new CallRecord(
                CallRecord.Kind.valueOf(row.getString("kind")),
                row.getString("caller"),
                row.getString("dialled"),
                row.getString("reached"),
                Instant.ofEpochMilli(row.getLong("id") / NANOS_PER_MILLI),
                instant(row.getLong("answered_at")),
                instant(row.getLong("ended_at")),
                row.getInt("status"),
                row.getString("cause"),
                row.getString("reason"),
                row.getString("charging_id"),
                row.getString("call_id"),
                row.getString("source"),
                row.getString("transport"),
                row.getString("device"));
    }

    int store(StatelessSession session, List<Draft> drafts, List<Addition> additions) {
        session.doWork(connection -> insert(connection, drafts));
        for (Addition addition : additions) {
            if (addition instanceof Addition.End end) {
                Sql.update(
                        session,
                        "update call_record set ended_at = ?, awaits = null where awaits = ?",
                        end.at(),
                        end.dialog());
            } else if (addition instanceof Addition.Explanation found) {
                Sql.update(
                        session,
                        "update call_record set cause = ?, reason = ?, awaits = null where awaits = ? and status = ?",
                        found.cause().code(),
                        found.cause().sentence(),
                        found.transaction(),
                        found.status());
            }
        }
        return drafts.size();
    }

    /** Whether none is left. */
    boolean deleteSomeBefore(StatelessSession session, long millis) {
        String oldest =
                "select id from call_record where id < ? order by id fetch first " + DELETED_AT_ONCE + " rows only";
        List<Long> ids = Sql.query(session, oldest, row -> row.getLong(1), Math.max(0, millis) * NANOS_PER_MILLI);
        if (!ids.isEmpty()) {
            Sql.update(session, "delete from call_record where id <= ?", ids.get(ids.size() - 1));
        }
        return ids.size() < DELETED_AT_ONCE;
    }

    private void insert(Connection connection, List<Draft> drafts) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement(
                "insert into call_record (" + COLUMNS + ", awaits) values (?" + ", ?".repeat(15) + ")")) {
            for (Draft draft : drafts) {
                CallRecord call = draft.toRecord();
                List<Object> values = List.of(
                        firstIdAt(call.startedAt()) + serial++ % NANOS_PER_MILLI,
                        call.kind().name(),
                        call.from(),
                        call.to(),
                        call.reached(),
                        millis(call.answeredAt()),
                        millis(call.endedAt()),
                        call.status(),
                        call.cause(),
                        call.reason(),
                        call.chargingId(),
                        call.callId(),
                        call.source(),
                        call.transport(),
                        call.device());
                for (int i = 0; i < values.size(); i++) {
                    insert.setObject(i + 1, values.get(i));
                }
                insert.setObject(values.size() + 1, draft.awaits == 0 ? null : draft.awaits, Types.BIGINT);
                insert.addBatch();
            }
            insert.executeBatch();
        }
    }

    private static long millis(@Nullable Instant time) {
        return time == null ? 0 : time.toEpochMilli();
    }

    private static @Nullable Instant instant(long millis) {
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }
}
