package waypost.admin.service;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The admin ports that {@code admin.nodes} lists. All are asked at once, and none is waited for long. */
public final class OtherNodes {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final List<URI> urls;
    private final String token;
    private final Supplier<HttpClient> clients;
    private @Nullable HttpClient client;

    /** @param status 0 if the node did not answer */
    record Answer(URI node, int status, String body) {

        /** What kept the node from answering, as the end of a sentence; empty if nothing did. */
        String fault() {
            return switch (status) {
                case 200, 404 -> "";
                case 0 -> "does not answer";
                case 401, 429 -> "has another admin.token";
                default -> "answered with HTTP " + status;
            };
        }
    }

    public OtherNodes(List<URI> urls, String token, Supplier<HttpClient> clients) {
        this.urls = urls;
        this.token = token;
        this.clients = clients;
    }

    boolean isEmpty() {
        return urls.isEmpty();
    }

    List<Answer> get(String path) {
        List<CompletableFuture<Answer>> answers =
                urls.stream().map(url -> get(url, path)).toList();
        return answers.stream().map(CompletableFuture::join).toList();
    }

    private CompletableFuture<Answer> get(URI node, String path) {
        HttpRequest request = HttpRequest.newBuilder(node.resolve(path))
                .header("Authorization", "Bearer " + token)
                .timeout(PATIENCE)
                .build();
        return client().sendAsync(request, HttpResponse.BodyHandlers.ofString())
                .thenApply(response -> new Answer(node, response.statusCode(), response.body()))
                .orTimeout(PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .exceptionally(failure -> new Answer(node, 0, ""));
    }

    /** Made on first use: it would slow every start, and most nodes are alone. */
    private synchronized HttpClient client() {
        if (client == null) {
            client = clients.get();
        }
        return client;
    }
}
