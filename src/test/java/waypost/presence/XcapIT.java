package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.XcapClient.ELEMENT;
import static waypost.presence.XcapClient.LISTS;
import static waypost.presence.XcapClient.RULES;

import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Edits;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

class XcapIT {
    private final Network network = Layout.ONE_NODE.network();
    private final Account account = network.subscriber("alice");
    private final XcapClient alice = XcapClient.of(account, network.presence());
    private final String lists = alice.path("resource-lists");

    private static String etag(HttpResponse<String> response) {
        return response.headers().firstValue("ETag").orElseThrow();
    }

    private static void assertConflict(HttpResponse<String> response, String condition) {
        assertThat(response.statusCode()).isEqualTo(409);
        assertThat(response.headers().firstValue("Content-Type")).contains("application/xcap-error+xml");
        assertThat(XmlParser.STANDARD.parse(response.body()).children())
                .extracting(XmlElement::localName)
                .containsExactly(condition);
    }

    @Test
    void aDocumentComesBackAsItWasPutAndETagsGuardIt() {
        String document = Samples.resourceLists("sip:zoë@ims.test");
        assertThat(alice.get(lists).statusCode()).isEqualTo(404);

        HttpResponse<String> created = alice.put(lists, LISTS, document, "If-None-Match", "*");
        assertThat(created.statusCode()).isEqualTo(201);
        assertThat(alice.get(lists).body()).isEqualTo(document);
        assertThat(alice.get(lists, "If-None-Match", etag(created)).statusCode())
                .isEqualTo(304);
        assertThat(alice.put(lists, LISTS, document, "If-None-Match", "*").statusCode())
                .isEqualTo(412);

        HttpResponse<String> replaced = alice.put(lists, LISTS, Samples.resourceLists(), "If-Match", etag(created));
        assertThat(replaced.statusCode()).isEqualTo(200);
        assertThat(alice.delete(lists, "If-Match", etag(created)).statusCode()).isEqualTo(412);
        assertThat(alice.delete(lists, "If-Match", etag(replaced)).statusCode()).isEqualTo(200);
        assertThat(alice.get(lists).statusCode()).isEqualTo(404);
    }

    @Test
    void theOmaNameLeadsToTheSamePresenceRules() {
        String oma = "org.openmobilealliance.pres-rules/users/" + alice.identity() + "/pres-rules";
        String rules = """
                <ruleset xmlns="urn:ietf:params:xml:ns:common-policy"><rule id="all"><actions>
                <sub-handling xmlns="urn:ietf:params:xml:ns:pres-rules">block</sub-handling>
                </actions></rule></ruleset>""";

        assertThat(alice.put(oma, RULES, rules).statusCode()).isEqualTo(201);

        assertThat(alice.get(oma).body()).isEqualTo(rules);
        assertThat(alice.get(oma.replace("org.openmobilealliance.", "")).body()).isEqualTo(rules);
        assertThat(alice.get(oma + "/~~/ruleset/rule/@id").body()).isEqualTo("\"all\"");
        assertThat(alice.get("xcap-caps/global/index").body()).contains("<auid>org.openmobilealliance.pres-rules<");
        network.registered("bob")
                .subscribes(alice.identity(), "presence", Edits.none())
                .receives(403);
        assertThat(alice.delete(oma).statusCode()).isEqualTo(200);
        assertThat(alice.get(oma).statusCode()).isEqualTo(404);
    }

    @Test
    void elementsAndAttributesAreReadWrittenAndDeleted() {
        alice.put(lists, LISTS, Samples.resourceLists());
        String entry =
                alice.path("resource-lists", "resource-lists/list[@name=\"friends\"]/entry[@uri=\"tel:+15550100\"]");
        String name = alice.path("resource-lists", "resource-lists/list[1]/@name");

        assertThat(alice.put(entry, ELEMENT, "<entry uri=\"tel:+15550100\"/>").statusCode())
                .isEqualTo(201);
        assertThat(alice.get(entry).body()).isEqualTo("<entry uri=\"tel:+15550100\"/>");
        assertThat(etag(alice.get(entry))).isEqualTo(etag(alice.get(lists)));
        assertThat(alice.delete(entry).statusCode()).isEqualTo(200);
        assertThat(alice.delete(entry).statusCode()).isEqualTo(404);

        assertThat(alice.put(name, "application/xcap-att+xml", "\"a/b &amp; c\"")
                        .statusCode())
                .isEqualTo(200);
        assertThat(alice.get(name).body()).isEqualTo("\"a/b &amp; c\"");
        assertThat(alice.get(alice.path("resource-lists", "*/list[@name=\"a%2Fb%20&amp;%20c\"]"))
                        .statusCode())
                .isEqualTo(200);
    }

    @Test
    void aRuleAddedAsAnElementTakesEffect() {
        Client bob = new Client(network.registered("bob"));
        Watching watching = bob.subscribes(bob.request("SUBSCRIBE", alice.identity(), "presence"));
        watching.notified("pending");
        alice.putRules(Samples.ruleset());
        String rule = alice.path("pres-rules", "cr:ruleset/cr:rule[@id=\"r\"]")
                + "?xmlns(cr=urn:ietf:params:xml:ns:common-policy)";

        assertThat(alice.put(rule, ELEMENT, Samples.rule("r", "", "allow", Samples.EVERYTHING))
                        .statusCode())
                .isEqualTo(201);

        watching.notified("active");
    }

    @Test
    void aBadChangeIsRefusedWithItsCauseAndChangesNothing() {
        String good = Samples.resourceLists("sip:bob@ims.test");
        alice.put(lists, LISTS, good);

        assertConflict(alice.put(lists, LISTS, "<resource-lists"), "not-well-formed");
        assertConflict(alice.put(lists, LISTS, "<!DOCTYPE a []>" + good), "not-well-formed");
        assertConflict(alice.put(lists, LISTS, "<?xml version='1.0' encoding='ISO-8859-1'?>" + good), "not-utf-8");
        assertConflict(alice.put(lists, LISTS, good.replace("uri=", "url=")), "schema-validation-error");
        assertConflict(alice.put(lists, LISTS, Samples.resourceLists("sip:a@b", "sip:a@b")), "uniqueness-failure");
        assertConflict(alice.delete(alice.path("resource-lists", "*/list/entry/@uri")), "schema-validation-error");
        assertConflict(alice.put(alice.path("resource-lists", "*/none/entry"), ELEMENT, "<entry/>"), "no-parent");
        assertThat(alice.put(lists, RULES, good).statusCode()).isEqualTo(415);
        assertThat(alice.put(lists, LISTS, good + " ".repeat(300_000)).statusCode())
                .isEqualTo(413);
        assertThat(alice.get(alice.path("resource-lists", "list[")).statusCode())
                .isEqualTo(400);
        assertThat(alice.get(alice.path("unknown-usage")).statusCode()).isEqualTo(404);

        assertThat(alice.get(lists).body()).isEqualTo(good);
    }

    @Test
    void usersReachOnlyTheirOwnDocumentsUnderAnyOfTheirNames() {
        alice.put(lists, LISTS, Samples.resourceLists());
        XcapClient byNumber = new XcapClient(
                network.presence(), account.publicIds().get(1), account.user(), account.password(), "SHA-256");
        XcapClient bob = XcapClient.of(network.subscriber("bob"), network.presence());

        assertThat(byNumber.get(byNumber.path("resource-lists")).statusCode()).isEqualTo(200);
        assertThat(bob.get(lists).statusCode()).isEqualTo(403);
        assertThat(bob.delete(lists).statusCode()).isEqualTo(403);
        assertThat(XcapClient.of(account.withPassword("wrong"), network.presence())
                        .get(lists)
                        .statusCode())
                .isEqualTo(401);
        assertThat(XcapClient.assertedAs(alice.identity(), network.presence())
                        .get(lists)
                        .statusCode())
                .isEqualTo(401);
        assertThat(bob.get("xcap-caps/global/index").body())
                .contains("<auid>pres-rules</auid>", "<auid>rls-services</auid>");
    }

    @Test
    void aDeletedSubscriberLeavesNothingToTheNextHolderOfTheIdentity() {
        alice.putRules(Samples.ruleset(Samples.rule("all", "", "allow", Samples.EVERYTHING)));
        Client bob = new Client(network.registered("bob"));
        Watching watching = bob.subscribes(bob.request("SUBSCRIBE", alice.identity(), "presence"));
        watching.sees();

        network.api().delete("/api/v1/subscribers/" + account.privateId());

        watching.notified("terminated;reason=noresource");
        network.api().provision(account);
        assertThat(alice.get(alice.path("pres-rules")).statusCode()).isEqualTo(404);
        bob.subscribes(bob.request("SUBSCRIBE", alice.identity(), "presence")).notified("pending");
    }

    @Test
    void credentialsAreGoodOnceAndForOneUri() {
        String credentials = alice.credentials("GET", lists);
        HttpRequest.Builder request = alice.request(lists).header("Authorization", credentials);

        assertThat(AdminApi.send(alice.request(alice.path("pres-rules")).header("Authorization", credentials))
                        .statusCode())
                .isEqualTo(400);
        assertThat(AdminApi.send(request).statusCode()).isEqualTo(404);
        assertThat(AdminApi.send(request)
                        .headers()
                        .firstValue("WWW-Authenticate")
                        .orElseThrow())
                .contains("stale=true");
    }

    @Test
    void aNodeWithoutAnHssTakesOnlyAssertedIdentities() {
        XcapClient asserted = XcapClient.assertedAs("sip:someone@ims.test", PresenceAlone.node());

        assertThat(asserted.get(asserted.path("pres-rules")).statusCode()).isEqualTo(404);
        assertThat(asserted.get(lists).statusCode()).isEqualTo(403);
        assertThat(AdminApi.send(asserted.request(lists)).body()).contains("no HSS", "xcap.proxies");
    }
}
