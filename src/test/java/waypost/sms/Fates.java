package waypost.sms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import waypost.admin.http.Json;
import waypost.server.launch.AdminApi;

/** Messages as the API of an SMS node shows them. */
public record Fates(AdminApi api) {

    public HttpResponse<String> send(String from, String to, String text) {
        byte[] draft = Json.write(Map.of("from", from, "to", to, "text", text)).getBytes(UTF_8);
        return api.send("POST", "/api/v1/messages", "application/json", draft);
    }

    /** A user's messages, the newest first. */
    public JsonNode of(String user) {
        return api.get("/api/v1/messages?q=" + AdminApi.escape(user)).get("items");
    }

    /** Waits until a user's messages, the newest first, have these values in a field. */
    public void become(String user, String field, String... values) {
        await().atMost(Duration.ofSeconds(20))
                .pollDelay(Duration.ZERO)
                .untilAsserted(
                        () -> assertThat(of(user).findValuesAsText(field)).containsExactly(values));
    }
}
