package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.CookieManager;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Tone;

/** Deployment, the web side, failures and trust. */
class ApplicationHostIT {
    private final Network net = HostingNode.network();
    private final Criteria optional = new Criteria(net, War.CALLS, 0);
    private final Criteria required = new Criteria(net, War.CALLS, 1);
    private final HttpClient browser = HttpClient.newBuilder()
            .cookieHandler(new CookieManager())
            .followRedirects(HttpClient.Redirect.NORMAL)
            .build();

    private String ownPort(String path) {
        HttpResponse<String> redirect = net.api().send("GET", path);
        assertThat(redirect.statusCode()).isEqualTo(307);
        return redirect.headers().firstValue("Location").orElseThrow();
    }

    private String page(String url) throws IOException, InterruptedException {
        return browser.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
                .body();
    }

    @Test
    void theApiAndTheLogNameEachWarAndWhyItDoesNotRun() {
        Map<String, JsonNode> wars = new HashMap<>();
        net.api()
                .get("/api/v1/applications")
                .get("items")
                .forEach(war -> wars.put(war.get("file").asText(), war));

        assertThat(wars.get("call-screening.war").get("uri").asText()).isEqualTo("sip:screening@apps.ims.test");
        assertThat(wars.get("notes.war").get("servlets").toString()).isEqualTo("[\"Front\",\"keeper\"]");
        assertThat(wars.get("notes.war").get("webPath").asText()).isEqualTo("/apps/notes/");
        assertThat(wars.get("calls.war").hasNonNull("webPath")).isFalse();
        Map.of(
                        "not a zip.war", "It cannot be unpacked",
                        "same-name.war", "notes.war already has the app-name notes",
                        "no-class.war", "the class stranger.Absent is not in the WAR",
                        "throws.war", "The servlet main did not start: javax.servlet.ServletException: no licence",
                        "web-listener.war", "no database")
                .forEach((file, reason) -> {
                    assertThat(wars.get(file).get("state").asText()).isEqualTo("failed");
                    assertThat(wars.get(file).get("problem").asText()).contains(reason);
                    assertThat(net.scscf().log())
                            .contains(file + " is not running. "
                                    + wars.get(file).get("problem").asText());
                });
    }

    @Test
    void theConsoleListsThem() throws Exception {
        HttpRequest signIn = HttpRequest.newBuilder(URI.create(net.api().url() + "/sign-in?next=applications"))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString("secret=" + net.api().token()))
                .build();

        assertThat(browser.send(signIn, HttpResponse.BodyHandlers.ofString()).body())
                .contains("sip:screening@apps.ims.test", "href=\"/apps/screening/\"", "throws.war", "no licence");
    }

    @Test
    void aNodeWithNoWarMakesNoContainer() {
        Network plain = Layout.ONE_NODE.network();

        assertThat(plain.api().get("/api/v1/applications").get("total").asInt()).isZero();
        assertThat(plain.scscf().dataFolder().resolve("tomcat/apps")).doesNotExist();
        Outgoing sent =
                plain.registered("alice").invites(new Criteria(plain, "screening", 1).registered("bob", INVITE));
        sent.receives(408);
        assertThat(plain.api().trace(sent.callId()).toString()).contains("No WAR on this node has the app-name");
    }

    @Test
    void theExampleScreensCallsToBaresip() throws Exception {
        String criterion = Files.readString(HostingNode.EXAMPLE.resolve("criterion.xml"));
        Account bob = net.api().provision(net.newAccount("bob"), Map.of("ifc", criterion));
        Baresip callee = new Baresip(bob, net.pcscf(), Transport.UDP, new Tone(440));
        Phone mallory = net.phone(net.api().provision(Account.of("mallory", "ims.test")))
                .registered();

        Outgoing screened = mallory.invites(bob.uri().toString());
        screened.receives(603);
        assertThat(net.api().ladder(screened.callId())).startsWith("The application screening answered 603 Screened.");
        Baresip alice = new Baresip(net.subscriber("alice"), net.pcscf(), Transport.TCP, new Tone(1000));
        alice.command("/dial " + bob.uri());
        callee.hears(new Tone(1000));
        callee.command("/hangup");
        alice.program().prints("BYE sip:");

        assertThat(page(ownPort("/apps/screening/")))
                .isEqualToIgnoringNewLines("Calls refused: 1, passed: 1, ended: 1");
    }

    @Test
    void anAnnotatedApplicationSharesASessionBetweenMessagesTimersAndTheWeb() throws Exception {
        Phone alice = new Criteria(net, "notes", 1).registered("alice", MESSAGE);

        alice.messages("sip:anyone@ims.test", "milk ").receives(200);
        SipResponse second = alice.messages("sip:anyone@ims.test", "eggs").receives(200);

        assertThat(second.header("X-Notes")).isEqualTo("milk eggs");
        assertThat(second.header("X-Minutes")).isEqualTo("7");
        assertThat(second.header("X-Started")).isEqualTo("yes");
        assertThat(page(ownPort("/apps/notes/do/notes"))).isEqualTo("null");
        assertThat(page(page(ownPort("/apps/notes/do/link?user=" + alice.identity()))))
                .isEqualTo("milk eggs");
        assertThat(page(ownPort("/apps/notes/do/notes"))).as("by its cookie").isEqualTo("milk eggs");
    }

    @Test
    void aWebPageStartsCallsToAUserAndToAnotherNetwork() throws Exception {
        Phone bob = net.registered("bob");
        Phone outsider = Network.peer("carol", "other.test", Layout.UNTRUSTED).open();

        for (Phone callee : List.of(bob, outsider)) {
            String target = callee == bob ? bob.identity() : outsider.contact().toString();
            String callId = page(ownPort("/apps/notes/do/call?user=" + target));
            Incoming invite = callee.receives(INVITE).answers(200);
            invite.receivesAck();
            invite.dialog().sends(BYE).receives(200);
            assertThat(invite.request().callId()).isEqualTo(callId);
        }
    }

    @Test
    void aCallMadeForAUserPassesTheirCriteria() throws Exception {
        Account alice = required.subscriber("alice", INVITE);
        Phone bob = net.registered("bob");

        page(ownPort("/apps/notes/do/call?user=" + bob.identity() + "&for=" + alice.uri()));

        Incoming invite = bob.receives(INVITE).answers(200);
        assertThat(invite.receivesAck().header("X-Seen")).isEqualTo("seen ORIGINATING");
        invite.dialog().sends(BYE).receives(200);
    }

    @Test
    void theWebSideHasItsOwnPortAndSeesNothingOfTheConsole() throws Exception {
        URI headers = URI.create(ownPort("/apps/notes/do/headers"));
        String token = net.api().token();
        HttpRequest.Builder asked = HttpRequest.newBuilder(headers).header("Cookie", "waypost-8080=secret; own=1");

        assertThat(AdminApi.send(asked.copy().header("Authorization", "Bearer " + token))
                        .body())
                .isEqualTo("[own=1] null [own]");
        assertThat(AdminApi.send(asked.header("Authorization", "Bearer mine")).body())
                .contains("Bearer mine");
        assertThat(AdminApi.send(HttpRequest.newBuilder(headers.resolve("/health")))
                        .statusCode())
                .isEqualTo(404);
        assertThat(page(ownPort("/apps/notes/"))).isEqualTo("Notes");
        assertThat(page(ownPort("/apps/notes/page.jsp"))).contains("no JSP").doesNotContain("secret");
        assertThat(net.api().send("GET", "/apps/absent/").statusCode()).isEqualTo(404);
    }

    @Test
    void aWarSeesItsOwnJarsAndNoneOfWaypostsOrAnothers() throws Exception {
        String sees = ownPort("/apps/notes/do/sees?name=");

        assertThat(page(sees + "stranger/library/Keeper.class")).isEqualTo("true");
        for (String hidden : List.of(
                "waypost/proxy/Node.class", "org/slf4j/Logger.class", "logback.xml", "stranger/calls/Faulty.class")) {
            assertThat(page(sees + hidden)).as(hidden).isEqualTo("false");
        }
    }

    /** A reporter that has been started has a thread, which Dropwizard Metrics names. */
    @Test
    void noCopyOfRestcommHasStartedItsUsageReporterOrCouldSendAReport() throws Exception {
        assertThat(page(ownPort("/apps/notes/do/threads"))).contains("Thread[").doesNotContain("Thread[metrics-");
        assertThat(
                        page(
                                ownPort(
                                        "/apps/notes/do/server-sees?name=org/restcomm/commons/statistics/sender/RestcommStatsSender.class")))
                .isEqualTo("true");
        assertThat(page(ownPort("/apps/notes/do/server-sees?name=org/apache/http/impl/client/HttpClients.class")))
                .isEqualTo("false");
    }

    @Test
    void aServletThatThrowsGetsDefaultHandlingAndItsLineInTheTrace() {
        Phone alice = net.registered("unlucky");

        alice.calls(optional.registered("bob", INVITE)).callerHangsUp();
        Outgoing refused = alice.invites(required.registered("carol", INVITE));

        refused.receives(500);
        assertThat(net.api().trace(refused.callId()).toString())
                .containsPattern(
                        "The servlet faulty of \\S+ threw java.lang.IllegalStateException: on purpose, in doRequest .Faulty.java:\\d+");
    }

    @Test
    void servletsThatBlockGetDefaultHandlingAndStopNoOtherCall() {
        Phone unlucky = net.registered("unlucky");
        Phone alice = net.registered("alice");
        Phone bob = optional.registered("bob", INVITE);
        Phone carol = required.registered("carol", INVITE);
        List<Outgoing> blocked = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            blocked.add(unlucky.invites(carol.identity(), Edits.header("X-Block", "yes")));
        }
        Outgoing late = unlucky.invites(bob.identity(), Edits.header("X-Block", "yes"));

        assertThat(alice.calls(carol).callerHangsUp().header("X-Seen")).isNotNull();

        blocked.forEach(sent -> sent.receives(504));
        assertThat(Call.plain(late, bob).invite().header("X-Seen")).isNull();
        assertThat(net.api().trace(late.callId()).toString())
                .containsPattern("was still busy after 2700 ms, in doRequest .Faulty.java");
    }

    @Test
    void aMissingOrFailedApplicationGetsDefaultHandling() {
        Phone alice = net.registered("alice");

        Call call = alice.calls(new Criteria(net, "nothing", 0).registered("bob", INVITE));
        Outgoing refused = alice.invites(new Criteria(net, "throw", 1).registered("carol", INVITE));

        refused.receives(408);
        assertThat(net.api().trace(call.callId()).toString()).contains("No WAR on this node has the app-name");
        assertThat(net.api().trace(refused.callId()).toString()).contains("throws.war is not running", "no licence");
    }

    @Test
    void nobodyReachesAnApplicationButThroughAProfile() {
        Phone alice = net.registered("alice");
        Phone bob = required.registered("bob", MESSAGE);
        Outgoing first = alice.messages(bob.identity(), "first");
        bob.receives(MESSAGE).answers(200);
        first.receives(200);
        String port = net.api().trace(first.callId()).get("lanes").findParents("name").stream()
                .filter(lane -> lane.get("name").asText().equals(War.CALLS))
                .map(lane -> lane.get("address").asText())
                .findFirst()
                .orElseThrow();
        String name = "sip:" + War.CALLS + "@apps.ims.test";

        for (String target : List.of(name, "sip:x@org-stranger-calls-app.apps.ims.test", "sip:x@" + port)) {
            assertThat(alice.messages(target, "direct").receives(403).header("Warning"))
                    .contains("Application not chosen");
        }
        Phone outsider = Network.peer("eve", "other.test", Layout.UNTRUSTED)
                .through(net.icscf().sip())
                .open();
        assertThat(outsider.messages(name, "direct").receivesFinal().isFailure())
                .isTrue();
        Phone carol = net.registered("carol");
        String route = "<sip:scscf@" + net.scscf().hostPort() + ";lr>, <" + name + ";lr>";
        Outgoing routed = outsider.sends(MESSAGE, carol.identity(), Edits.header(HeaderNames.ROUTE, route));
        assertThat(carol.receives(MESSAGE).answers(200).request().header("X-Seen"))
                .isNull();
        routed.receives(200);

        InetSocketAddress container =
                new InetSocketAddress("127.0.0.1", HostPort.parse(port).port());
        Phone neighbour =
                Network.peer("eve", "ims.test", "127.0.0.1").through(container).open();
        Outgoing local = neighbour.messages(carol.identity(), "from the same machine");
        // This one follows it through the same port.
        Outgoing marker = alice.messages(bob.identity(), "marker");
        bob.receives(MESSAGE).answers(200);
        marker.receives(200);
        carol.receivesNothingBeforeMarkerFrom(alice);
        assertThat(local.responses()).isEmpty();
    }
}
