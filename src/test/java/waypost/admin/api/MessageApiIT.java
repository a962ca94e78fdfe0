package waypost.admin.api;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.admin.api.OpenApi.conforming;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.admin.http.Json;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.sms.Fates;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class MessageApiIT {
    private final Network network = Layout.ONE_NODE.network();
    private final AdminApi api = network.api();
    private final Account absent = network.subscriber("absent");
    private final Fates fates = new Fates(api);

    @Test
    void aLongTextIsQueuedInPartsAndOneIsCancelled() {
        String sent = fates.send("", absent.user(), "secret ".repeat(30)).body();
        JsonNode parts = conforming("SmsParts", Json.read(sent, JsonNode.class)).get("items");
        String first = "/api/v1/messages/" + parts.get(0).get("id").asText();
        String absence = absent.uri() + " is not registered.";
        fates.become(absent.user(), "reason", absence, absence);

        api.delete(first);

        assertThat(conforming("Sms", api.get(first)).get("state").asText()).isEqualTo("cancelled");
        assertThat(api.send("DELETE", first).statusCode()).isEqualTo(409);
        assertThat(api.send("GET", "/api/v1/messages/none").statusCode()).isEqualTo(404);
        assertThat(conforming("SmsPage", api.get("/api/v1/messages?state=waiting&q=" + absent.user()))
                        .findValuesAsText("part"))
                .containsExactly("2");
        assertThat(api.get("/api/v1/audit").toString())
                .contains("Sent a text from Waypost to " + absent.uri())
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "'', nobody, 1, 404, is not a subscriber",
        "'', a b, 1, 400, is not a public identity",
        "Twelve chars, , 1, 400, up to 11 characters",
        "'', , 0, 400, Give a value for text",
        "'', , 40000, 413, takes 262 parts"
    })
    void aTextThatCannotBeSentIsRefusedWithItsCause(String from, String to, int length, int status, String cause) {
        HttpResponse<String> refusal = fates.send(from, to == null ? absent.user() : to, "x".repeat(length));

        assertThat(refusal.statusCode()).isEqualTo(status);
        assertThat(refusal.body()).contains(cause);
        assertThat(fates.of(absent.user())).isEmpty();
    }
}
