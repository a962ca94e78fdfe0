package waypost.storage;

import java.time.Duration;
import java.util.concurrent.ThreadFactory;

/** Threads that use a database. None is ever interrupted: that would close H2's file. */
public final class Threads {
    private Threads() {}

    public static ThreadFactory named(String name) {
        ClassLoader loader = Threads.class.getClassLoader();
        return task -> {
            Thread thread = new Thread(task, "waypost-" + name);
            thread.setDaemon(true);
            thread.setContextClassLoader(loader);
            return thread;
        };
    }

    static void await(Thread thread, Duration limit) {
        try {
            thread.join(limit.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
