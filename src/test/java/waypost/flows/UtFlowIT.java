package waypost.flows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.testkit.CallServicesApi;
import waypost.testkit.Curl;

/** Ut as handsets speak it. */
class UtFlowIT extends OnBothLayouts {
    private static final String DOCUMENT = "application/vnd.etsi.simservs+xml";
    private static final String ELEMENT = "application/xcap-el+xml";
    private static final String CP = "?xmlns(cp=urn:ietf:params:xml:ns:common-policy)";

    private Curl phone;
    private String document;

    @BeforeEach
    void signInAsBob() {
        phone = Curl.with(
                "--digest",
                "-u",
                bob.account().privateId() + ":" + bob.account().password());
        document = documentOf(number(bob));
        await().until(() -> network.services()
                        .api()
                        .send("GET", CallServicesApi.path(bob.identity()))
                        .statusCode()
                == 200);
    }

    private String documentOf(String user) {
        return network.services().api().url() + "/simservs.ngn.etsi.org/users/" + user + "/simservs.xml";
    }

    private JsonNode inForce() {
        return new CallServicesApi(network).inForce(bob.identity());
    }

    @Test
    void aHandsetReadsTheInitialRulesAndSwitchesOneOnAndOff() {
        String rule = document
                + "/~~/simservs/communication-diversion/cp:ruleset/cp:rule%5B@id=%22call-diversion-unconditional%22%5D";
        Curl.Reply initial = phone.get(document + "/~~/simservs/communication-diversion");
        assertThat(initial.body())
                .contains("<NoReplyTimer>20<", "<cp:rule id=\"call-diversion-no-reply\">", "<rule-deactivated/>");
        Phone carol = network.registered("carol");
        String forward = "<cp:rule id=\"call-diversion-unconditional\"><cp:conditions/><cp:actions><forward-to><target>"
                + number(carol) + "</target><notify-caller>false</notify-caller></forward-to></cp:actions></cp:rule>";

        assertThat(phone.put(rule + CP, ELEMENT, forward, "If-Match: " + initial.etag())
                        .status())
                .isEqualTo(200);

        assertThat(phone.put(rule + CP, ELEMENT, forward, "If-Match: " + initial.etag())
                        .status())
                .isEqualTo(412);
        assertThat(inForce().at("/forward/always").asText()).isEqualTo(number(carol));
        Outgoing sent = alice.invites(bob);
        Call.plain(sent, carol).callerHangsUp();
        assertThat(sent.responses()).extracting(SipResponse::status).doesNotContain(181);

        assertThat(phone.put(
                                rule + "/cp:conditions" + CP,
                                ELEMENT,
                                "<cp:conditions><rule-deactivated/></cp:conditions>")
                        .status())
                .isEqualTo(200);
        inForce();
        alice.calls(bob);
    }

    @Test
    void prefixesMayBeMissingOrUnboundAndTheRootMayBeXcap() {
        String withPin =
                documentOf(bob.identity().replace("@", ":1234@")).replace("/simservs.ngn", "/xcap/simservs.ngn");
        String rule = withPin
                + "/~~/simservs/incoming-communication-barring/ruleset/rule%5B@id=%22call-barring-all-incoming%22%5D/";

        assertThat(phone.put(
                                rule,
                                ELEMENT,
                                "<rule id=\"call-barring-all-incoming\"><conditions/><actions><allow>false</allow></actions></rule>")
                        .status())
                .isEqualTo(200);
        assertThat(phone.put(
                                document + "/~~/ss:simservs/ss:communication-diversion/ss:NoReplyTimer",
                                ELEMENT,
                                "<ss:NoReplyTimer>35</ss:NoReplyTimer>")
                        .status())
                .isEqualTo(200);

        assertThat(inForce().at("/bar/incoming").asBoolean()).isTrue();
        assertThat(inForce().at("/noAnswerSeconds").asInt()).isEqualTo(35);
        alice.invites(bob).receives(603);
    }

    @Test
    void aUsersOwnRulesApplyAndOutliveAnAdminsChange() {
        String own = """
                <simservs xmlns="http://uri.etsi.org/ngn/params/xml/simservs/xcap" xmlns:p="urn:ietf:params:xml:ns:common-policy">
                <incoming-communication-barring><p:ruleset><p:rule id="pest">
                <p:conditions><p:identity><p:one id="%s"/></p:identity></p:conditions><p:actions><allow>false</allow></p:actions>
                </p:rule></p:ruleset></incoming-communication-barring></simservs>""".formatted(number(alice));
        assertThat(phone.put(document, DOCUMENT, own).status()).isEqualTo(200);
        assertThat(phone.get(document).body()).isEqualTo(own);

        new CallServicesApi(network).forward(bob.identity(), "busy", "+12125550199");

        assertThat(phone.get(document).body()).contains("<target>tel:+12125550199</target>");
        assertThat(inForce().get("otherRules")).extracting(JsonNode::asText).containsExactly("pest");
        alice.invites(bob).receives(603);
        network.registered("carol").calls(bob);
    }

    @Test
    void aRuleCanKeepEachSideFromLearningOfTheOther() {
        Phone carol = network.registered("carol");
        String rule = """
                <cp:rule id="call-diversion-unconditional"><cp:actions><forward-to><target>%s</target>
                <reveal-identity-to-caller>false</reveal-identity-to-caller>
                <reveal-identity-to-target>false</reveal-identity-to-target>
                </forward-to></cp:actions></cp:rule>""".formatted(carol.identity());
        phone.put(document + "/~~/simservs/communication-diversion/cp:ruleset/cp:rule%5B1%5D" + CP, ELEMENT, rule);
        inForce();

        Outgoing sent = alice.invites(bob.identity(), Edits.header("History-Info", "<unreadable"));

        assertThat(sent.receives(181).header("History-Info"))
                .isEqualTo(
                        "<" + bob.identity() + ">;index=1, <sip:anonymous@anonymous.invalid;cause=302>;index=1.1;mp=1");
        Call call = Call.plain(sent, carol);
        assertThat(call.invite().header("History-Info")).startsWith("<sip:anonymous@anonymous.invalid>;index=1, ");
        assertThat(call.answer().has("P-Asserted-Identity")).isFalse();
    }

    @Test
    void aBadValueOrAStrangerChangesNothing() {
        String timer = document + "/~~/simservs/communication-diversion/NoReplyTimer";

        Curl.Reply tooShort = phone.put(timer, ELEMENT, "<NoReplyTimer>2</NoReplyTimer>");

        assertThat(tooShort.status()).isEqualTo(409);
        assertThat(tooShort.body()).contains("5 to 180 seconds");
        assertThat(phone.put(timer, ELEMENT, "<NoReplyTimer>").status()).isEqualTo(409);
        assertThat(phone.get(documentOf(alice.identity())).status()).isEqualTo(403);
        assertThat(Curl.with("-H", "X-3GPP-Asserted-Identity: " + bob.identity())
                        .get(document)
                        .status())
                .isEqualTo(401);
        assertThat(phone.get(document).etag()).isEqualTo("\"initial\"");
    }

    @Test
    void theApiNamesWhatIsWrongAndChangesAllOrNothing() {
        String path = CallServicesApi.path(bob.identity());
        Map.of(
                        "{\"bar\": {\"incoming\": true}, \"noAnswerSeconds\": 400}", "5 to 180 seconds",
                        "{\"bar\": {\"everything\": true}}", "it has incoming, incoming-roaming",
                        "{\"forward\": {\"busy\": \"*21#\"}}",
                                "Forwarding when busy: calls cannot be forwarded to a service code",
                        "{\"forward\": {\"busy\": \"a b\\r\\nc\"}}", "is not a public identity")
                .forEach((body, complaint) -> {
                    HttpResponse<String> refused =
                            network.api().send("PUT", path, "application/json", body.getBytes(UTF_8));
                    assertThat(refused.statusCode()).isEqualTo(400);
                    assertThat(refused.body()).contains(complaint);
                });
        assertThat(phone.get(document).etag()).isEqualTo("\"initial\"");
        assertThat(network.api().send("GET", CallServicesApi.path("nobody")).statusCode())
                .isEqualTo(404);

        new CallServicesApi(network).bar(bob.identity(), "incoming");
        network.api().delete(path);
        assertThat(inForce().at("/bar/incoming").asBoolean()).isFalse();
    }
}
