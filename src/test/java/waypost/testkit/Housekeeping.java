package waypost.testkit;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import waypost.server.phone.Phone;

/**
 * Runs around every test. What the kit opened in a test is closed after it, and what it opened in {@code @BeforeAll}
 * after the class. A failure gets the phones' transcripts, and a node's logged error fails the test.
 */
public final class Housekeeping implements BeforeAllCallback, BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    private static final Deque<Deque<AutoCloseable>> SCOPES = new ArrayDeque<>();

    /** Closes something when the current test, or else the current class, is over. */
    public static synchronized <T extends AutoCloseable> T closeLater(T resource) {
        if (!SCOPES.isEmpty()) {
            SCOPES.peek().push(resource);
        }
        return resource;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        SCOPES.push(new ArrayDeque<>());
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        SCOPES.push(new ArrayDeque<>());
    }

    @Override
    public void afterEach(ExtensionContext context) throws Exception {
        context.getExecutionException().ifPresent(Housekeeping::addTranscripts);
        closeScope();
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        closeScope();
    }

    private static void addTranscripts(Throwable failure) {
        String transcripts = SCOPES.stream()
                .flatMap(Deque::stream)
                .filter(Phone.class::isInstance)
                .map(phone -> ((Phone) phone).transcript())
                .filter(transcript -> !String.valueOf(failure.getMessage()).contains(transcript))
                .collect(Collectors.joining("\n"));
        if (!transcripts.isEmpty()) {
            AssertionError note = new AssertionError("What the phones saw:\n" + transcripts);
            note.setStackTrace(new StackTraceElement[0]);
            failure.addSuppressed(note);
        }
    }

    private static void closeScope() throws Exception {
        for (AutoCloseable resource : SCOPES.pop()) {
            resource.close();
        }
        NodeLogs.assertNoNewErrors();
    }
}
