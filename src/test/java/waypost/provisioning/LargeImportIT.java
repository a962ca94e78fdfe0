package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Files that are large for a node with a small heap. Any OutOfMemoryError would end it. */
class LargeImportIT {
    private static final String IMPORT = "/api/v1/subscribers/import";
    private static final String HEADER = "private_id,public_ids,password\n";
    private static final IntFunction<String> GOOD_ROW = i -> "u" + i + "@ims.test,sip:u" + i + "@ims.test,p\n";

    private static AdminApi api;
    private static Phone alice;
    private static Phone bob;

    @BeforeAll
    static void start() {
        Network network =
                Network.of(Nodes.node("small").javaOptions("-Xms128m -Xmx128m").start());
        api = network.api();
        alice = network.registered("alice");
        bob = network.registered("bob");
    }

    private static byte[] file(int rows, IntFunction<String> row) {
        StringBuilder text = new StringBuilder(HEADER);
        for (int i = 0; i < rows; i++) {
            text.append(row.apply(i));
        }
        return text.toString().getBytes(UTF_8);
    }

    /** Phones call each other for as long as it takes. */
    private static HttpResponse<String> upload(byte[] file) {
        CompletableFuture<HttpResponse<String>> reply =
                CompletableFuture.supplyAsync(() -> api.send("POST", IMPORT, "text/csv", file));
        do {
            alice.calls(bob).callerHangsUp();
        } while (reply.copy()
                        .completeOnTimeout(null, 500, TimeUnit.MILLISECONDS)
                        .join()
                == null);
        return reply.join();
    }

    @Test
    void aMillionRowsAreRefusedAndAsManyAsTheNodeSaysItCanHoldAreStored() {
        HttpResponse<String> refused = upload(file(1_000_000, GOOD_ROW));
        assertThat(refused.statusCode()).isEqualTo(400);
        Matcher heap = Pattern.compile("needs at least (\\d+) MB of heap, and the node can spare (\\d+) MB")
                .matcher(refused.body());
        assertThat(heap.find()).as(refused.body()).isTrue();
        assertThat(api.metric("waypost_hss_subscribers")).isEqualTo(2);

        int rows = 950_000 * Integer.parseInt(heap.group(2)) / Integer.parseInt(heap.group(1));
        HttpResponse<String> stored = upload(file(rows, GOOD_ROW));
        assertThat(stored.statusCode()).as(stored.body()).isEqualTo(200);
        assertThat(api.metric("waypost_hss_subscribers")).isEqualTo(2 + rows).isGreaterThan(10_000);
    }

    @Test
    void sixteenMegabytesOfBadRowsAreCounted() {
        HttpResponse<String> refused = upload(file(1_000_000, i -> "a,b,c,too many\r\n"));
        assertThat(refused.statusCode()).isEqualTo(400);
        assertThat(refused.body()).contains("has 1000000 problems").hasSizeLessThan(200_000);
    }

    @Test
    void theLimitIs64MegabytesWhetherOrNotTheLengthIsAnnounced() throws IOException {
        byte[] largest = new byte[64 << 20];
        assertThat(api.send("POST", IMPORT, "text/csv", largest).body()).contains("not a text file");

        byte[] larger = new byte[largest.length + 1];
        HttpResponse<String> chunked = AdminApi.send(HttpRequest.newBuilder(URI.create(api.url() + IMPORT))
                .header("Authorization", "Bearer " + api.token())
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(larger))));
        assertThat(chunked.statusCode()).isEqualTo(413);
        assertThat(chunked.body()).contains("limit of 64 MB");

        try (Socket socket = new Socket(
                URI.create(api.url()).getHost(), URI.create(api.url()).getPort())) {
            socket.getOutputStream()
                    .write(("POST " + IMPORT + " HTTP/1.1\r\nHost: "
                                    + URI.create(api.url()).getAuthority() + "\r\nAuthorization: Bearer " + api.token()
                                    + "\r\nContent-Length: " + larger.length + "\r\n\r\n")
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readNBytes(12), UTF_8))
                    .isEqualTo("HTTP/1.1 413");
        }
    }
}
