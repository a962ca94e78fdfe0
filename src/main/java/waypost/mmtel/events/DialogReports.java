package waypost.mmtel.events;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.events.Futures;
import waypost.net.Scheduler;
import waypost.storage.Change;
import waypost.storage.Database;

/**
 * Carries the state of watched users' calls from the roles that track them to the notifiers, on this node and on others
 * of the same database. Nothing is stored: whoever may have missed a report asks again. Use it on the SIP thread.
 */
public final class DialogReports {
    private static final Logger LOG = LoggerFactory.getLogger(DialogReports.class);
    private static final String REQUESTS = "dialogwatch";
    private static final String REPORTS = "dialogstate";
    private static final Duration RETRY = Duration.ofSeconds(2);

    /** All the calls that one role of one node has for a user. */
    record Report(String node, String role, String user, List<DialogState> dialogs) {
        static Report decode(String payload) {
            List<String> words = List.of(payload.split(" ", -1));
            return new Report(
                    words.get(0),
                    words.get(1),
                    words.get(2),
                    words.stream().skip(3).map(DialogState::decode).toList());
        }

        String encoded() {
            return Stream.concat(Stream.of(node, role, user), dialogs.stream().map(DialogState::encoded))
                    .collect(Collectors.joining(" "));
        }
    }

    private final Database database;
    private final Scheduler scheduler;
    private final List<Function<String, CompletableFuture<?>>> reporters = new ArrayList<>();
    private final List<Consumer<Report>> readers = new ArrayList<>();

    public DialogReports(Database database, Scheduler scheduler) {
        this.database = database;
        this.scheduler = scheduler;
    }

    /** @param reporter starts to report on a user, and completes when its first report is made */
    void addReporter(Function<String, CompletableFuture<?>> reporter, Runnable resync) {
        reporters.add(reporter);
        database.bus()
                .subscribe(
                        REQUESTS,
                        user -> {
                            var unused = reporter.apply(user);
                        },
                        resync);
    }

    void addReader(Consumer<Report> reader, Runnable resync) {
        readers.add(reader);
        database.bus().subscribe(REPORTS, payload -> reader.accept(Report.decode(payload)), resync);
    }

    /** Asks for reports on a user. The result is ready when this node's roles have made theirs. */
    CompletableFuture<Void> request(String user) {
        tellOthers(REQUESTS, user, () -> tellOthers(REQUESTS, user, () -> {}));
        return CompletableFuture.allOf(
                reporters.stream().map(reporter -> reporter.apply(user)).toArray(CompletableFuture<?>[]::new));
    }

    /** @param retry runs a little later if the other nodes could not be told */
    void send(Report report, Runnable retry) {
        readers.forEach(reader -> reader.accept(report));
        tellOthers(REPORTS, report.encoded(), retry);
    }

    boolean hasOtherNodes() {
        return database.isShared();
    }

    private void tellOthers(String topic, String payload, Runnable retry) {
        if (database.isShared()) {
            Futures.whenDone(database.write(Change.notice(topic, payload)), scheduler, done -> {}, failure -> {
                LOG.debug("Other nodes were not told of a busy lamp", failure);
                scheduler.after(RETRY, retry);
            });
        }
    }
}
