package waypost.admin.service;

import java.util.concurrent.Semaphore;
import waypost.admin.http.Problem;
import waypost.admin.http.Request;
import waypost.provisioning.ImportReport;
import waypost.provisioning.Importer;

/** Runs imports, one at a time, and tells how far the current one has come. */
public final class Imports {
    private static final int MOST_BYTES = 64 << 20;
    private static final State IDLE = new State(false, 0, 0);

    private final Semaphore turn = new Semaphore(1);
    private volatile State state = IDLE;

    /** How far an import has come. The total is 0 while the file is still being read. */
    public record State(boolean running, int done, int total) {}

    public State state() {
        return state;
    }

    /** Imports the request's body; {@code dryRun} in its query only checks it. */
    public ImportReport run(Request request, Actions actions) {
        boolean dryRun = request.query().flag("dryRun");
        Importer importer = actions.views().hss().importer();
        if (!turn.tryAcquire()) {
            throw new Problem(409, "Another import is running; try again when it has ended.");
        }
        try {
            state = new State(true, 0, 0);
            ImportReport report = importer.run(
                    request.stream(MOST_BYTES), dryRun, (done, total) -> state = new State(true, done, total));
            if (report.isAccepted() && !dryRun) {
                actions.record("Imported subscribers: " + report.created() + " new, " + report.replaced() + " changed");
            }
            return report;
        } finally {
            state = IDLE;
            turn.release();
        }
    }
}
