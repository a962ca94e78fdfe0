package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import waypost.admin.AdminSettings;
import waypost.admin.http.Clients;
import waypost.admin.http.Json;
import waypost.config.HttpSettings;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Addresses;
import waypost.proxy.NodeSettings;
import waypost.server.SettingsOptions;
import waypost.trace.export.TextLadder;

/** Finds a node's admin port and token from the same options that started it. */
final class Connection {
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    @Mixin
    private SettingsOptions options;

    @Option(names = "--url", description = "The node's admin URL. Default: from the settings.")
    private String url = "";

    private @Nullable HttpClient client;

    <T> T get(String path, Class<T> type) {
        return read(succeeded(send("GET", path, new byte[0])), type);
    }

    byte[] download(String path) {
        return succeeded(send("GET", path, new byte[0]));
    }

    /** The reply, whatever its status. */
    HttpResponse<byte[]> send(String method, String path, byte[] body) {
        Settings settings = options.settings();
        String root = url.isEmpty() ? rootFrom(settings) : url.replaceFirst("/+$", "");
        if (client == null) {
            client = Clients.forAdminPorts(settings);
        }
        try {
            HttpRequest request = HttpRequest.newBuilder(URI.create(root + "/api/v1/" + path))
                    .header("Authorization", "Bearer " + token(settings))
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                    .timeout(PATIENCE)
                    .build();
            return client.send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (IllegalArgumentException e) {
            throw new SettingsException("--url " + url + ": expected a URL such as http://127.0.0.1:8080", e);
        } catch (SSLException e) {
            throw new SettingsException("TLS with " + root + " failed: " + e.getMessage(), e);
        } catch (IOException e) {
            throw new SettingsException(
                    "No node answers at " + root + ": start one with bin/waypost run, or give its --config or --url",
                    e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SettingsException("Interrupted while waiting for " + root, e);
        }
    }

    static byte[] succeeded(HttpResponse<byte[]> response) {
        if (response.statusCode() / 100 == 2) {
            return response.body();
        }
        String fallback = response.uri() + " answered with HTTP " + response.statusCode();
        throw new SettingsException(
                TextLadder.printable(problemIn(response).path("detail").asText(fallback)));
    }

    /** Empty unless the reply is a problem document. */
    static JsonNode problemIn(HttpResponse<byte[]> response) {
        boolean isProblem =
                response.headers().firstValue("Content-Type").orElse("").contains("problem+json");
        return isProblem ? read(response.body(), JsonNode.class) : Json.MAPPER.createObjectNode();
    }

    static <T> T read(byte[] json, Class<T> type) {
        try {
            return Json.read(new String(json, UTF_8), type);
        } catch (UncheckedIOException e) {
            throw new SettingsException("What answers at that port is not a Waypost node", e);
        }
    }

    private static String rootFrom(Settings settings) {
        InetSocketAddress listening = HttpSettings.listenAddress(settings, settings.get(NodeSettings.ADDRESS));
        String host = listening.getAddress().isAnyLocalAddress() ? "127.0.0.1" : Addresses.host(listening.getAddress());
        return (settings.get(HttpSettings.TLS) ? "https://" : "http://") + host + ":" + listening.getPort();
    }

    private String token(Settings settings) {
        Path file = options.dataFolder().resolve(AdminSettings.TOKEN_FILE);
        return settings.get(AdminSettings.TOKEN).orElseGet(() -> {
            if (!Files.exists(file)) {
                throw new SettingsException("There is no " + file
                        + ": start a node first, or give its --data folder or WAYPOST_ADMIN_TOKEN");
            }
            return new String(LocalFiles.read(file), UTF_8).strip();
        });
    }
}
