package waypost.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** An HTTP client that we did not write, which sends a path as it is given and answers a digest challenge. */
public record Curl(List<String> options) {
    /** A response. The ETag keeps its quotes. */
    public record Reply(int status, String etag, String body) {}

    public static Curl with(String... options) {
        return new Curl(List.of(options));
    }

    public Reply get(String url) {
        return send(url, List.of());
    }

    public Reply put(String url, String type, String body, String... headers) {
        List<String> more = new ArrayList<>(List.of("-X", "PUT", "-H", "Content-Type: " + type, "--data-raw", body));
        Stream.of(headers).forEach(header -> more.addAll(List.of("-H", header)));
        return send(url, more);
    }

    private Reply send(String url, List<String> more) {
        List<String> command = new ArrayList<>(List.of("curl", "-qsSg", "--path-as-is", "--noproxy", "*", "-m", "20"));
        command.addAll(List.of("-w", "\n%{http_code} %header{etag}", url));
        command.addAll(options);
        command.addAll(more);
        try {
            String output = new String(
                    new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .start()
                            .getInputStream()
                            .readAllBytes(),
                    UTF_8);
            String[] tail = output.substring(output.lastIndexOf('\n') + 1).split(" ", 2);
            return new Reply(Integer.parseInt(tail[0]), tail[1], output.substring(0, output.lastIndexOf('\n')));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
