package waypost.net;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import waypost.sip.Uri;

/** Finds the addresses behind a URI (RFC 3263). */
public interface Locator {

    /**
     * One address to try.
     *
     * @param name the host that a TLS certificate must name
     */
    record Target(Transport transport, InetSocketAddress address, String name) {}

    /**
     * The addresses to try, in order. The future is already complete when no query is needed, and this never blocks.
     * It fails with a {@link Refusal} that says why there are none.
     */
    CompletableFuture<List<Target>> locate(Uri uri);
}
