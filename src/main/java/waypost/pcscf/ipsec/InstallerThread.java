package waypost.pcscf.ipsec;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Refusal;

/** Runs an installer off the SIP thread, in the order of the calls. */
final class InstallerThread implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(InstallerThread.class);
    private static final int CLOSING_SECONDS = 5;

    private final Installer installer;
    private final List<Integer> ports;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(task -> {
        Thread worker = new Thread(task, "ipsec");
        worker.setDaemon(true);
        return worker;
    });

    /** @throws IOException saying why associations cannot be installed here */
    InstallerThread(Installer installer, List<Integer> ports) throws IOException {
        this.installer = installer;
        this.ports = ports;
        installer.open(ports);
    }

    CompletableFuture<Void> install(Association association, SessionKeys keys) {
        return CompletableFuture.runAsync(
                () -> {
                    try {
                        installer.install(association, keys);
                    } catch (IOException e) {
                        throw new Refusal(
                                500, "ipsec-not-installed", "The kernel refused the associations: " + e.getMessage());
                    }
                },
                thread);
    }

    void remove(Association association) {
        thread.execute(() -> {
            try {
                installer.remove(association);
            } catch (IOException e) {
                LOG.warn("An IPsec association could not be removed: {}", e.getMessage());
            }
        });
    }

    @Override
    public void close() {
        thread.shutdown();
        try {
            if (thread.awaitTermination(CLOSING_SECONDS, TimeUnit.SECONDS)) {
                installer.close(ports);
            }
        } catch (IOException e) {
            LOG.warn("The protected ports could not be given back: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
