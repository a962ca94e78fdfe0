package waypost.admin.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.admin.api.OpenApi.conforming;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.admin.http.Json;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.trace.Script;

class ProvisioningApiIT {
    private static final String CRITERION = """
            <InitialFilterCriteria><Priority>7</Priority>
              <TriggerPoint><ConditionTypeCNF>1</ConditionTypeCNF><SPT><Group>0</Group><Method>MESSAGE</Method></SPT></TriggerPoint>
              <ApplicationServer><ServerName>sip:127.9.0.1:5999</ServerName></ApplicationServer>
            </InitialFilterCriteria>""";

    private final Network network = Layout.ONE_NODE.network();
    private final AdminApi api = network.api();

    private HttpResponse<String> send(String method, String path, String body) {
        return api.send(method, "/api/v1/" + path, "text/plain", body.getBytes(UTF_8));
    }

    private static JsonNode json(int status, HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type"))
                .hasValue(status < 400 ? "application/json" : "application/problem+json");
        return Json.read(response.body(), JsonNode.class);
    }

    @Test
    void onlyHealthAndMetricsAreOpen() {
        AdminApi stranger = new AdminApi(api.url(), "not-the-token");

        json(401, stranger.send("GET", "/api/v1/subscribers"));
        json(401, stranger.send("GET", "/api/no-such-route"));
        json(200, stranger.send("GET", "/health"));
        assertThat(stranger.metric("waypost_trace_bytes")).isLessThanOrEqualTo(24 << 20);
        assertThat(api.get("/api/v1/openapi.json")).isEqualTo(OpenApi.DOCUMENT);
    }

    @Test
    void aSubscriberIsCreatedReadWithoutSecretsBarredAndDeletedAndAllOfItIsAudited() {
        String id = "+1555api@ims.test";
        String body = "{\"publicIds\": [\"sip:api-user@ims.test\"], \"password\": \"hunter-two\"}";

        json(201, send("PUT", "subscribers/" + id, body));
        json(200, send("PUT", "subscribers/" + AdminApi.escape(id), body));
        assertThat(send("PUT", "subscribers/" + id + "/bar", "").statusCode()).isEqualTo(204);
        JsonNode read = conforming("Subscriber", api.get("/api/v1/subscribers/" + id));
        assertThat(read.get("barred").asBoolean()).isTrue();
        assertThat(read.toString()).contains(id).doesNotContain("hunter-two");
        assertThat(json(409, send("PUT", "subscribers/rival@ims.test", body))
                        .get("field")
                        .asText())
                .isEqualTo("publicIds");
        api.delete("/api/v1/subscribers/" + id);
        json(404, api.send("GET", "/api/v1/subscribers/" + id));

        assertThat(conforming("AuditEntryPage", api.get("/api/v1/audit?limit=4"))
                        .findValuesAsText("action"))
                .containsExactly(
                        "Deleted subscriber " + id,
                        "Barred " + id,
                        "Changed subscriber " + id + ", with new credentials",
                        "Created subscriber " + id);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PUT    | subscribers/x@ims.test | ''                        | 400 | JSON object
            PUT    | subscribers/x@ims.test | null                      | 400 | JSON object
            PUT    | subscribers/x@ims.test | {"password": hunter}      | 400 | line 1
            PUT    | subscribers/x@ims.test | {"pasword": "hunter"}     | 400 | no field "pasword"
            PUT    | subscribers/x@ims.test | {"publicIds": {"a": 1}}   | 400 | "publicIds"
            PUT    | subscribers/x@ims.test | {"publicIds": [null]}     | 400 | "publicIds"
            GET    | subscribers?limit=0    | ''                        | 400 | limit
            GET    | traces?outcome=odd     | ''                        | 400 | outcome
            GET    | traces?callId=unknown  | ''                        | 404 | remembered
            DELETE | calls/unknown          | ''                        | 404 | No call
            DELETE | registrations/x@y      | ''                        | 404 | not registered
            POST   | criteria-tests         | {"request": "hello"}      | 400 | not a SIP request
            POST   | status                 | ''                        | 405 | takes GET
            PUT    | presence/sip:x@ims.test/watchers/sip:y@ims.test | {"decision": "maybe"} | 400 | polite-block
            """)
    void badInputGetsAProblemThatNamesItsCause(String method, String path, String body, int status, String cause) {
        assertThat(json(status, send(method, path, body)).get("detail").asText())
                .contains(cause)
                .doesNotContain("hunter");
    }

    @Test
    void anOversizedBodyIsRefused() {
        json(413, send("PUT", "subscribers/x@ims.test", " ".repeat((2 << 20) + 1)));
    }

    @Test
    void anImportIsCheckedThenStoredThenPagedAndExported() {
        String csv = IntStream.range(0, 5)
                .mapToObj(i -> "paged%d@ims.test,sip:paged%d@ims.test,secret,,\n".formatted(i, i))
                .collect(Collectors.joining("", "private_id,public_ids,password,k,opc\n", ""));

        assertThat(json(400, send("POST", "subscribers/import", csv + "bad@ims.test,sip:bad@ims.test,,12,34\n"))
                        .at("/problems/0/line")
                        .asInt())
                .isEqualTo(7);
        conforming("ImportReport", json(200, send("POST", "subscribers/import?dryRun", csv)));
        assertThat(api.get("/api/v1/subscribers?q=paged").get("total").asInt()).isZero();
        json(200, send("POST", "subscribers/import", csv));

        JsonNode page = conforming("SubscriberPage", api.get("/api/v1/subscribers?q=paged&offset=3&limit=9"));
        assertThat(page.get("total").asInt()).isEqualTo(5);
        assertThat(page.findValuesAsText("privateId")).containsExactly("paged3@ims.test", "paged4@ims.test");
        assertThat(api.send("GET", "/api/v1/exports/subscribers").body()).contains("sip:paged4@ims.test");
        assertThat(conforming("ImportProgress", api.get("/api/v1/imports/current"))
                        .get("running")
                        .asBoolean())
                .isFalse();
    }

    @Test
    void aProfileAloneIsReplacedAndTheTesterSeesItsSharedSet() {
        Account account = api.provision(network.newAccount("profiled"), Map.of("media", "no video"));
        String path = "subscribers/" + account.privateId();
        String profile = CxWriter.write(new FilterCriteria(List.of(), List.of(901)));

        assertThat(send("PUT", "shared-sets/901", CRITERION).statusCode()).isEqualTo(204);
        assertThat(send("PUT", path + "/ifc", profile).statusCode()).isEqualTo(204);

        String trial = Json.write(Map.of(
                "privateId",
                account.privateId(),
                "request",
                Script.request("MESSAGE", "t", 1).toString()));
        JsonNode verdict = conforming("Verdicts", json(200, send("POST", "criteria-tests", trial)))
                .at("/verdicts/0");
        assertThat(verdict.get("explanation").asText()).contains("Criterion 7", "the method is MESSAGE: yes");
        assertThat(conforming("SharedSetPage", api.get("/api/v1/shared-sets")).findValuesAsText("id"))
                .contains("901");
        assertThat(api.send("GET", "/api/v1/" + path + "/user-data").body()).contains("<SharedIFCSetID>901");
        json(409, send("DELETE", "shared-sets/901", ""));
        assertThat(send("PUT", path + "/ifc", "").statusCode()).isEqualTo(204);
        api.delete("/api/v1/shared-sets/901");
        assertThat(api.get("/api/v1/" + path).get("media").asText()).isEqualTo("no video");
        network.phone(account).registered();
    }
}
