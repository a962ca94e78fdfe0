package waypost.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.media.Lab.ALICE;
import static waypost.media.Lab.BOB;
import static waypost.media.Lab.audio;
import static waypost.sip.Methods.INVITE;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;

/** Calls against a PCF behind a real HTTP/2 server. curl plays the PCF's side of the callback. */
class N5IT {
    private static ScriptedPcf pcf;
    private static NodeProcess node;

    private final Lab lab = new Lab(node);

    @BeforeAll
    static void start() throws IOException {
        pcf = new ScriptedPcf();
        node = Nodes.node("n5").set("media.pcf", pcf.url()).start();
    }

    @BeforeEach
    void forgetEarlierTests() {
        pcf.refuses(0, "");
        pcf.heard().clear();
    }

    @AfterEach
    void leavesNoSession() {
        lab.awaitsNoSession();
    }

    @Test
    void aCallCreatesPatchesAndDeletesASession() throws IOException {
        Call call = lab.call();
        ScriptedPcf.Request created = creationFor(ALICE);
        Outgoing hold = call.caller().sends(INVITE, audio(ALICE, 4000, "a=sendonly"));
        lab.bob.receives(INVITE).answers(200, audio(BOB, 6000, "a=recvonly"));
        hold.isAnswered();
        await().until(() -> about(created).size() == 2);
        call.calleeHangsUp();
        lab.awaitsNoSession();

        assertThat(created.data().get("medComponents")).isEqualTo(new ObjectMapper().readTree("""
                {"1": {"medCompN": 1, "medType": "AUDIO", "fStatus": "ENABLED", "marBwUl": "41 Kbps", "marBwDl": "41 Kbps",
                  "medSubComps": {
                    "1": {"fNum": 1, "flowUsage": "NO_INFO", "fDescs": [
                      "permit out 17 from 127.45.0.3 6000 to 127.45.0.2 4000", "permit in 17 from 127.45.0.2 4000 to 127.45.0.3 6000"]},
                    "2": {"fNum": 2, "flowUsage": "RTCP", "fDescs": [
                      "permit out 17 from 127.45.0.3 6001 to 127.45.0.2 4001", "permit in 17 from 127.45.0.2 4001 to 127.45.0.3 6001"]}}}}"""));
        assertThat(created.data().get("suppFeat").asText()).matches("\\p{XDigit}+");
        assertThat(created.headers().getFirst("3gpp-sbi-discovery-target-nf-type"))
                .isEqualTo("PCF");
        assertThat(about(created))
                .extracting(request -> request.method() + " " + request.path())
                .containsExactly(
                        "POST " + ScriptedPcf.SESSIONS,
                        "PATCH " + created.session(),
                        "POST " + created.session() + "/delete");
        ScriptedPcf.Request patch = about(created).get(1);
        assertThat(patch.headers().getFirst("Content-Type")).isEqualTo("application/merge-patch+json");
        assertThat(patch.headers().getFirst("3gpp-sbi-target-apiroot")).isEqualTo(ScriptedPcf.BEHIND);
        assertThat(patch.data().at("/medComponents/1/fStatus").asText()).isEqualTo("ENABLED-UPLINK");
        assertThat(node.api().ladder(call.callId())).contains("PCF", "N5 Create 201", "N5 Update 200", "N5 Delete 204");
        assertThat(lab.tshark(call.callId(), "http2", "http2.headers.method", "http2.headers.status"))
                .hasSize(12)
                .containsOnly("POST|||", "PATCH|||", "|201||", "|200||", "|204||");
    }

    @Test
    void theEndOfAPduSessionEndsTheCall() {
        Call call = lab.call();
        ScriptedPcf.Request created = creationFor(BOB);
        String uri = created.data().get("notifUri").asText();
        assertThat(post(uri + "0/terminate")).isEqualTo("404");
        lab.alice.receivesNothingBeforeMarkerFrom(lab.bob);

        assertThat(post(uri + "/terminate")).isEqualTo("204");

        Lab.endsBothWays(call);
        lab.awaitsNoSession();
        assertThat(about(created)).extracting(ScriptedPcf.Request::path).endsWith(created.session() + "/delete");
        assertThat(lab.headline(call.callId())).contains("127.45.0.3 has lost its QoS flow (PDU_SESSION_TERMINATION)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            404 | {"title":"Not found","status":404}    | The PCF knows no data session for 127.45.0.2
            500 | {"cause":"PDU_SESSION_NOT_AVAILABLE"} | The PCF knows no data session for 127.45.0.2
            403 | {"title":"No PCC rule"}               | 403 (No PCC rule): check that the subscriber's IMS DNN has a PCC rule of 5QI 1
            404 | <html>some web server</html>          | The PCF refused the bearer with 404.
            """)
    void aRefusalIsExplainedAndTheCallGoesOn(int status, String problem, String words) {
        pcf.refuses(status, problem);

        Call call = lab.call();

        lab.awaitsInTrace(call.callId(), words);
        call.callerHangsUp();
    }

    @Test
    void aSilentPcfDelaysNoCallAndTheCallbackPortOutlastsNonsense() throws IOException {
        try (Socket stranger = new Socket(node.sip().getAddress(), 7778)) {
            stranger.setSoTimeout(20_000);
            stranger.getOutputStream().write("GET / HTTP/1.1\r\nHost: waypost\r\n\r\n".getBytes(UTF_8));
            assertThat(new String(stranger.getInputStream().readAllBytes(), UTF_8))
                    .doesNotStartWith("HTTP/1.1");
        }
        pcf.refuses(ScriptedPcf.SILENCE, "");

        Call call = lab.call();

        lab.awaitsInTrace(call.callId(), "did not answer within 3000 ms: check media.pcf");
        call.callerHangsUp();
        assertThat(post("http://" + node.hostPort().host() + ":7778/")).isEqualTo("404");
    }

    @Test
    void aSessionIsDeletedAfterBothEndsHaveRestarted() {
        Call call = lab.call();
        List<ScriptedPcf.Request> created = List.of(creationFor(ALICE), creationFor(BOB));
        await().until(() -> node.api().trace(call.callId()).findValuesAsText("label").stream()
                        .filter("N5 Create 201"::equals)
                        .count()
                == 2);
        // Writes keep their order, so all earlier ones are on disk once this is.
        lab.alice.registers();
        pcf.stop();
        node.kill();
        node.start();
        assertThat(node.api().metric("waypost_pcf_up")).isZero();
        await().untilAsserted(() -> assertThat(node.api()
                        .get("/api/v1/status")
                        .at("/diameter/peers/0/problem")
                        .asText())
                .startsWith("The PCF cannot be reached"));
        Call bare = lab.call();
        lab.awaitsInTrace(bare.callId(), "cannot be reached");
        bare.callerHangsUp();

        call.callerHangsUp();
        pcf.start();

        lab.awaitsNoSession();
        assertThat(created)
                .allSatisfy(each -> assertThat(about(each))
                        .extracting(ScriptedPcf.Request::path)
                        .endsWith(each.session() + "/delete"));
        assertThat(node.api().metric("waypost_pcf_up")).isOne();
    }

    private static ScriptedPcf.Request creationFor(String address) {
        return await().until(
                        () -> pcf.heard().stream()
                                .filter(request ->
                                        request.data().path("ueIpv4").asText().equals(address))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    private static List<ScriptedPcf.Request> about(ScriptedPcf.Request created) {
        return pcf.heard().stream()
                .filter(request -> request.session().equals(created.session()))
                .toList();
    }

    private static String post(String url) {
        return Commands.output(
                        "curl",
                        "-sS",
                        "--noproxy",
                        "*",
                        "--http2-prior-knowledge",
                        "-w",
                        "%{http_code}",
                        "-H",
                        "Content-Type: application/json",
                        "-d",
                        "{\"termCause\":\"PDU_SESSION_TERMINATION\"}",
                        url)
                .strip();
    }
}
