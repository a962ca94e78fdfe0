package waypost.server.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import waypost.server.phone.Account;

/**
 * A launched node's admin port.
 *
 * @param url its root, without a slash at the end
 */
public record AdminApi(String url, String token) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final Duration LIMIT = Duration.ofSeconds(90);
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    /** Escapes text for use as a path segment or a query value. */
    public static String escape(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    public Account provision(Account account) {
        return provision(account, Map.of());
    }

    /** Creates or replaces a subscriber, with more fields of the API's JSON, such as {@code ifc}. */
    public Account provision(Account account, Map<String, ?> more) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("publicIds", account.publicIds());
        if (account.secret() instanceof Account.Sim sim) {
            fields.put("k", sim.k());
            fields.put("opc", sim.opc());
        } else {
            fields.put("password", account.password());
        }
        fields.putAll(more);
        put("/api/v1/subscribers/" + escape(account.privateId()), fields);
        return account;
    }

    /** The JSON at a path, which must answer with success. */
    public JsonNode get(String path) {
        try {
            return JSON.readTree(succeeded(send("GET", path)));
        } catch (JsonProcessingException e) {
            throw new LaunchException(path + " did not give JSON", e);
        }
    }

    /** Puts a value as JSON, which must succeed. */
    public void put(String path, Object value) {
        succeeded(send(
                "PUT",
                path,
                "application/json",
                JSON.valueToTree(value).toString().getBytes(UTF_8)));
    }

    /** Deletes what is at a path, which must succeed. */
    public void delete(String path) {
        succeeded(send("DELETE", path));
    }

    /** The recorded messages and decisions of a call. */
    public JsonNode trace(String callId) {
        return get("/api/v1/traces?callId=" + escape(callId));
    }

    /** The same, drawn as text. */
    public String ladder(String callId) {
        return succeeded(send("GET", "/api/v1/traces?format=text&callId=" + escape(callId)));
    }

    /** The sum of the samples in {@code /metrics} with this name whose line holds each text, such as {@code role="pcscf"}. */
    public double metric(String name, String... labels) {
        List<String> samples = succeeded(send("GET", "/metrics"))
                .lines()
                .filter(line -> line.startsWith(name + " ") || line.startsWith(name + "{"))
                .filter(line -> Arrays.stream(labels).allMatch(line::contains))
                .toList();
        if (samples.isEmpty()) {
            throw new LaunchException("/metrics has no " + name + " " + String.join(" ", labels));
        }
        return samples.stream()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    public boolean isHealthy() {
        try {
            return send("GET", "/health").statusCode() == 200;
        } catch (LaunchException e) {
            return false;
        }
    }

    /** Sends a request with the token and no body, and returns the reply whatever its status. */
    public HttpResponse<String> send(String method, String path) {
        return send(request(path).method(method, HttpRequest.BodyPublishers.noBody()));
    }

    public HttpResponse<String> send(String method, String path, String contentType, byte[] body) {
        return send(request(path)
                .header("Content-Type", contentType)
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body)));
    }

    /** Sends a request as it is, without adding the token. */
    public static HttpResponse<String> send(HttpRequest.Builder builder) {
        HttpRequest request = builder.timeout(LIMIT).build();
        try {
            return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new LaunchException("No reply to " + request, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new LaunchException("Interrupted during " + request, e);
        }
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url + path)).header("Authorization", "Bearer " + token);
    }

    private static String succeeded(HttpResponse<String> response) {
        if (response.statusCode() / 100 != 2) {
            throw new LaunchException(response.request() + " gave " + response.statusCode() + ": " + response.body());
        }
        return response.body();
    }
}
