package waypost.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.StringReader;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class CallRecordsIT {
    private static JsonNode search(AdminApi api, String query) {
        return api.get("/api/v1/call-records?" + query);
    }

    /** The one record of a user, once it is as expected. */
    private static JsonNode recordOf(Phone user, AdminApi api, Predicate<JsonNode> isComplete) {
        JsonNode page = await().atMost(Duration.ofSeconds(30))
                .until(
                        () -> search(api, "q=" + user.account().user()),
                        found -> found.get("total").asInt() > 0 && isComplete.test(found.at("/items/0")));
        assertThat(page.get("total").asInt()).isOne();
        return page.at("/items/0");
    }

    @ParameterizedTest
    @EnumSource(Layout.class)
    void aCallAFailureAndATextHaveOneRecordEach(Layout layout) {
        Network network = layout.network();
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        Phone carol = network.registered("carol");
        Phone dave = network.registered("dave");
        String number = bob.account().publicIds().get(1);

        Call call = Call.plain(alice.invites(number, Edits.header("User-Agent", "Handset 7")), bob);
        JsonNode during = recordOf(alice, network.api(), found -> true);
        call.calleeHangsUp();
        carol.invites(network.subscriber("absent").publicIds().get(0)).receives(480);
        Outgoing text = dave.messages(bob.identity(), "private words");
        bob.receives("MESSAGE").answers(200);
        text.receives(200);

        JsonNode ended = recordOf(alice, network.api(), found -> found.hasNonNull("endedAt"));
        assertThat(during.hasNonNull("endedAt")).isFalse();
        assertThat(List.of("kind", "from", "to", "outcome", "source", "transport", "device"))
                .map(field -> ended.get(field).asText())
                .containsExactly(
                        "call",
                        alice.identity(),
                        number,
                        "succeeded",
                        alice.hostPort().toString(),
                        "UDP",
                        "Handset 7");
        assertThat(ended.get("durationMillis").asLong()).isPositive();
        assertThat(network.api().trace(ended.get("callId").asText()).toString())
                .contains("icid-value=" + ended.get("chargingId").asText());
        assertThat(ended.get("chargingId").asText()).isNotEmpty();
        assertThat(search(network.api(), "kind=call&q=" + bob.account().user()).at("/items/0"))
                .isEqualTo(ended);
        JsonNode failed = recordOf(
                carol, network.api(), found -> found.get("cause").asText().equals("callee-not-registered"));
        assertThat(failed.get("reason").asText()).contains("is not registered");
        assertThat(recordOf(dave, network.api(), found -> true).toString())
                .contains("\"text\"", bob.identity())
                .doesNotContain("private words");
    }

    @Test
    void recordsAreSearchedAndExportedAndAStrangerMakesNone() throws IOException {
        Network network = Layout.ONE_NODE.network();
        AdminApi api = network.api();
        Phone stranger = network.phone(network.newAccount("stranger")).open();
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        stranger.invites(bob).receives(403);
        Outgoing invite = alice.invites(bob.identity(), Edits.header("User-Agent", "=cmd(\"x\"),1"));
        bob.receives("INVITE").answers(486);
        invite.receives(486);
        recordOf(alice, api, found -> true);
        String hers = "q=" + alice.account().user();

        assertThat(List.of(hers + "&outcome=failed&kind=call&since=10m", "q=" + invite.callId()))
                .allMatch(query -> search(api, query).get("total").asInt() == 1);
        assertThat(List.of(
                        hers + "&outcome=succeeded",
                        hers + "&kind=text",
                        hers + "&until=10m",
                        "q=" + stranger.account().user(),
                        "q=%25'%00"))
                .allMatch(query -> search(api, query).get("total").asInt() == 0);
        assertThat(search(api, "q=486").get("items").findValuesAsText("callId")).contains(invite.callId());
        assertThat(api.send("GET", "/api/v1/call-records?since=yesterday").body())
                .contains("since: expected a time");
        List<CSVRecord> rows = CSVFormat.RFC4180
                .builder()
                .setHeader()
                .get()
                .parse(new StringReader(
                        api.send("GET", "/api/v1/exports/call-records?" + hers).body()))
                .getRecords();
        assertThat(rows)
                .singleElement()
                .satisfies(row -> assertThat(row.toMap())
                        .containsEntry("from", alice.identity())
                        .containsEntry("status", "486")
                        .containsEntry("cause", "callee-busy")
                        .containsEntry("device", "'=cmd(\"x\"),1"));
    }

    @Test
    void aRecordOutlivesACrashAndGetsItsEndAfterIt() {
        NodeProcess node = Nodes.node("records").start();
        Network network = Network.of(node);
        Phone alice = network.registered("alice");
        Call call = alice.calls(network.registered("bob"));
        recordOf(alice, node.api(), found -> true);

        node.kill();
        node.start();
        Instant restarted = Instant.now();
        call.calleeHangsUp();

        JsonNode ended = recordOf(alice, node.api(), found -> found.hasNonNull("endedAt"));
        assertThat(Instant.parse(ended.get("endedAt").asText())).isAfter(restarted.minusSeconds(1));
    }
}
