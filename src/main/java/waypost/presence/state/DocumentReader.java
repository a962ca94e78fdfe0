package waypost.presence.state;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import waypost.events.Futures;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.xcap.Document;

/** Reads users' large XML documents on a thread of its own. Call it on the SIP thread; its results complete there. */
public final class DocumentReader {
    /** This much is read at once, which is quicker than handing it over. */
    private static final int SMALL = 16 << 10;

    private static final long MOST_WAITING = 32 << 20;

    private final Executor scheduler;
    private final Executor thread =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), task -> {
                Thread reader = new Thread(task, "presence-documents");
                reader.setDaemon(true);
                return reader;
            });
    private long waiting;

    DocumentReader(Executor scheduler) {
        this.scheduler = scheduler;
    }

    public static long sizeOf(List<Document> documents) {
        return documents.stream()
                .mapToLong(document -> document.body().length())
                .sum();
    }

    /** The reading may use only what any thread may. The result fails with a 503 if too much is waiting. */
    public <T> CompletableFuture<T> read(long characters, Supplier<T> reading) {
        if (characters <= SMALL) {
            return CompletableFuture.supplyAsync(reading, Runnable::run);
        }
        if (waiting > MOST_WAITING) {
            return CompletableFuture.failedFuture(new Refusal(
                            503,
                            "too-many-documents",
                            "The presence server has too many large rules and lists to read just now.")
                    .with(HeaderNames.RETRY_AFTER, "5"));
        }
        waiting += characters;
        return Futures.on(scheduler, CompletableFuture.supplyAsync(reading, thread))
                .whenComplete((result, failure) -> waiting -= characters);
    }
}
