package waypost.app;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import waypost.admin.service.RecordSearch;
import waypost.admin.service.Views;
import waypost.records.CallRecords;
import waypost.records.RecordSettings;
import waypost.records.RecordWriter;
import waypost.storage.Database;

/** Wires the call records. */
final class RecordsModule implements Module {
    private final RecordSearch search;
    private final @Nullable RecordWriter writer;

    RecordsModule(Basics basics, TraceModule traces, StorageModule storage, Views views) {
        Database database = storage.database();
        int days = basics.settings().get(RecordSettings.DAYS);
        search = new RecordSearch(new CallRecords(database), views, days, basics.clock());
        writer = days == 0
                ? null
                : new RecordWriter(traces.trace(), database, Duration.ofDays(days), basics.clock(), basics.meters());
    }

    RecordSearch search() {
        return search;
    }

    @Override
    public void close() {
        if (writer != null) {
            writer.close();
        }
    }
}
