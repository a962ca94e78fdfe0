package waypost.admin.service;

import java.util.concurrent.Semaphore;
import waypost.admin.http.Problem;
import waypost.admin.http.Request;
import waypost.provisioning.ImportReport;

/** Runs imports, one at a time, and tells how far the current one has come. */
public final class Imports {
    private static final int MOST_BYTES = 64 << 20;
    private static final State IDLE = new State(false, 0, 0);

    private final Semaphore turn = new Semaphore(1);
    private volatile State state = IDLE;

    /** @param total 0 while the file is still being read */
    public record State(boolean running, int done, int total) {}

    public State state() {
        return state;
    }

    /** Imports the request's body; {@code dryRun} in its query only checks it. */
    public ImportReport run(Request request, Actions actions) {
        throw new Problem(501, "Import is not available.");
    }
}
