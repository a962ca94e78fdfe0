package waypost.admin.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Nodes;

/** The console's guards, on a node of its own because they end by shutting this address out. */
class SignInIT {
    private AdminApi api;

    private HttpResponse<String> get(String path, String cookie) {
        return AdminApi.send(
                HttpRequest.newBuilder(URI.create(api.url() + path)).header("Cookie", cookie));
    }

    private HttpResponse<String> post(String path, String cookie, String form, String site) {
        return AdminApi.send(HttpRequest.newBuilder(URI.create(api.url() + path))
                .header("Cookie", cookie)
                .header("Sec-Fetch-Site", site)
                .POST(HttpRequest.BodyPublishers.ofString(form)));
    }

    private HttpResponse<String> signIn(String secret) {
        return post("/sign-in?next=//elsewhere.test", "a=b", "secret=" + AdminApi.escape(secret), "same-origin");
    }

    private static String cookieFrom(HttpResponse<String> response) {
        String cookie = response.headers().firstValue("Set-Cookie").orElseThrow();
        assertThat(cookie).contains("; HttpOnly", "; SameSite=Strict");
        assertThat(response.headers().firstValue("Location")).hasValue("/");
        return cookie.substring(0, cookie.indexOf(';'));
    }

    private String formToken(String cookie) {
        Matcher token = Pattern.compile("name=\"token\" value=\"(\\w+)\"")
                .matcher(get("/", cookie).body());
        assertThat(token.find()).isTrue();
        return "token=" + token.group(1);
    }

    @Test
    void onlyTheTokenOrAChosenPasswordOpensTheConsoleAndOnlyItsOwnFormsChangeIt() throws IOException {
        NodeProcess node = Nodes.node("guarded").set("admin.token", "").start();
        String token =
                Files.readString(node.dataFolder().resolve("admin.token")).strip();
        api = new AdminApi(node.api().url(), token);

        assertThat(get("/subscribers", "a=b").headers().firstValue("Location")).hasValue("/sign-in?next=subscribers");
        assertThat(signIn("").statusCode()).isEqualTo(403);
        assertThat(signIn("admin").statusCode()).isEqualTo(403);
        String first = cookieFrom(signIn(token));
        String second = cookieFrom(signIn(token));
        HttpResponse<String> overview = get("/", first);
        assertThat(overview.body()).contains("Make your first call", "serves only this machine", "--set sip.address");
        assertThat(get("/traces", first).body()).contains("serves only this machine", "--set sip.address");
        assertThat(overview.headers().firstValue("Content-Security-Policy").orElseThrow())
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
        assertThat(get("/api/v1/subscribers", first).statusCode()).isEqualTo(401);

        String create = "&privateId=eve&password=secret";
        assertThat(post("/new-subscriber", first, create, "same-origin").statusCode())
                .isEqualTo(403);
        assertThat(post("/new-subscriber", first, formToken(second) + create, "same-origin")
                        .statusCode())
                .isEqualTo(403);
        assertThat(post("/new-subscriber", first, formToken(first) + create, "cross-site")
                        .statusCode())
                .isEqualTo(403);
        assertThat(api.get("/api/v1/subscribers").get("total").asInt()).isZero();
        post("/new-subscriber", first, formToken(first) + create + "&publicIds=tel:%2B12125550108", "same-origin");
        assertThat(get("/subscriber?id=eve", first).body()).contains("A phone cannot register", "sip:eve@ims.test");

        String change = formToken(first) + "&secret=" + token + "&password=";
        assertThat(post("/settings", first, change + "short", "same-origin").statusCode())
                .isEqualTo(400);
        assertThat(post("/settings", first, change + "long+enough+now", "same-origin")
                        .statusCode())
                .isEqualTo(303);
        assertThat(get("/", second).statusCode()).isEqualTo(303);
        String third = cookieFrom(signIn("long enough now"));
        post("/sign-out", third, formToken(third), "same-origin");
        assertThat(get("/", third).statusCode()).isEqualTo(303);

        assertThat(IntStream.range(0, 11).mapToObj(i -> signIn("").statusCode()).toList())
                .containsOnly(403, 429);
        AdminApi stranger = new AdminApi(api.url(), "wrong");
        assertThat(IntStream.range(0, 61)
                        .mapToObj(i -> stranger.send("GET", "/api/v1/status").statusCode())
                        .toList())
                .containsOnly(401, 429);
    }
}
