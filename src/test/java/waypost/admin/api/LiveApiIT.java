package waypost.admin.api;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.admin.api.OpenApi.conforming;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import waypost.admin.http.Json;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.trace.report.Column;
import waypost.trace.report.Outcome;
import waypost.trace.report.Step;
import waypost.trace.report.Summary;
import waypost.trace.report.TraceReport;
import waypost.xml.XmlParser;

class LiveApiIT {
    private final Network network = Layout.ONE_NODE.network();
    private final AdminApi api = network.api();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    private TraceReport trace(String callId) {
        return Json.read(conforming("Trace", api.trace(callId)).toString(), TraceReport.class);
    }

    @Test
    void aCallShowsItsQosAndIsReleasedWithAByeEachWay() {
        Call call = alice.callsWithPreconditions(bob);
        String callId = AdminApi.escape(call.callId());

        JsonNode shown =
                conforming("CallPage", api.get("/api/v1/calls?q=" + callId)).at("/items/0");
        assertThat(shown.get("media").findValuesAsText("state")).containsExactly("committed", "committed");
        api.delete("/api/v1/calls/" + callId);

        alice.receives("BYE").answers(200);
        bob.receives("BYE").answers(200);
        assertThat(conforming("AuthorizationPage", api.get("/api/v1/media-authorizations?callId=" + callId))
                        .findValuesAsText("state"))
                .containsExactly("revoked", "revoked");
        assertThat(trace(call.callId()).lanes())
                .extracting(Column::title)
                .containsExactly(
                        alice.account().user(),
                        "P-CSCF",
                        "S-CSCF",
                        "I-CSCF",
                        bob.account().user());
    }

    @Test
    void aCallToADeregisteredUserSaysSoAndIsFoundByNumber() {
        String listed = "/api/v1/registrations?q=" + bob.account().user();
        assertThat(conforming("DevicePage", api.get(listed)).get("total").asInt())
                .isOne();
        api.delete("/api/v1/registrations/" + bob.account().privateId());
        assertThat(api.get(listed).get("total").asInt()).isZero();

        Outgoing invite = alice.invites(bob.account().publicIds().get(1));
        invite.receives(480);

        Summary summary = trace(invite.callId()).summary();
        assertThat(summary.headline()).contains("is not registered");
        String digits = bob.account().publicIds().get(1).substring("tel:+1".length());
        assertThat(conforming("SummaryPage", api.get("/api/v1/traces?outcome=failed&q=" + digits))
                        .findValuesAsText("callId"))
                .containsExactly(invite.callId());
        assertThat(conforming("Status", api.get("/api/v1/status"))
                        .get("failures")
                        .findValuesAsText("code"))
                .contains(summary.cause().code());
    }

    @Test
    void aBusyPhoneAndACallerWhoHangsUpAreEachTheHeadline() {
        Outgoing busy = alice.invites(bob);
        bob.receives("INVITE").answers(486);
        busy.receives(486);
        Outgoing abandoned = alice.invites(bob);
        Incoming ringing = bob.receives("INVITE").answers(180);
        abandoned.receives(180);
        abandoned.cancels();
        bob.receives("CANCEL").answers(200);
        ringing.answers(487);
        abandoned.receives(487);

        assertThat(trace(busy.callId()).summary().headline())
                .startsWith(bob.account().user() + " is busy");
        assertThat(trace(abandoned.callId()).summary().headline())
                .startsWith(alice.account().user() + " hung up");
        String svg = api.send("GET", "/api/v1/traces?format=svg&callId=" + AdminApi.escape(busy.callId()))
                .body();
        assertThat(XmlParser.STANDARD.parse(svg)).isNotNull();
        assertThat(svg).contains(">486 Busy Here<");
    }

    @Test
    void aRegistrationByAkaSucceedsInItsTraceAndShowsNoKey() {
        Phone handset = network.phone(
                        api.provision(network.newAccount("sim").withSim("11".repeat(16), "22".repeat(16))))
                .registered();

        TraceReport report = trace(handset.registration().callId());

        assertThat(report.summary().outcome()).isEqualTo(Outcome.SUCCEEDED);
        assertThat(report.messages().stream().map(Step.Message::text).collect(Collectors.joining()))
                .contains("ck=\"" + "*".repeat(32))
                .doesNotContainPattern("(ck|ik|response)=\"?[0-9a-fA-F]");
    }

    @Test
    void aPendingWatcherIsListedAndAllowed() {
        alice.subscribes(bob.identity(), "presence", Edits.none());
        assertThat(alice.receives("NOTIFY").answers(200).request().header("Subscription-State"))
                .startsWith("pending");
        assertThat(conforming(
                                "PresentityPage",
                                api.get("/api/v1/presence?q=" + bob.account().user()))
                        .at("/items/0/watchers/0/uri")
                        .asText())
                .isEqualTo(alice.identity());

        api.put(
                "/api/v1/presence/" + bob.identity() + "/watchers/" + AdminApi.escape(alice.identity()),
                Map.of("decision", "allow"));

        assertThat(alice.receives("NOTIFY").answers(200).request().header("Subscription-State"))
                .startsWith("active");
        assertThat(api.get("/api/v1/presence/" + bob.identity())
                        .get("decisions")
                        .path(alice.identity())
                        .asText())
                .isEqualTo("allow");
    }
}
