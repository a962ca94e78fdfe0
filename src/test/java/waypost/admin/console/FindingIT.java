package waypost.admin.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Housekeeping;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Finding things in the console, in a real browser. */
class FindingIT {
    private static final String ALICES_ADDRESS = Nodes.newAddress();

    private static Network network;
    private static Chromium chromium;
    private static Page page;
    private static Phone alice;
    private static Phone bob;
    private static String answered;
    private static String busy;

    @BeforeAll
    static void twoCalls() {
        network = Layout.ONE_NODE.network();
        alice = network.phone(network.subscriber("alice"))
                .at(ALICES_ADDRESS)
                .over(Transport.TCP)
                .registered();
        bob = network.registered("bob");
        Outgoing first = alice.invites(bob);
        Call.plain(first, bob).calleeHangsUp();
        Outgoing second = alice.invites(bob.identity(), Edits.header("User-Agent", "<b>Zephyr</b> 3"));
        bob.receives("INVITE").answers(486);
        second.receives(486);
        answered = first.callId();
        busy = second.callId();
        chromium = Housekeeping.closeLater(new Chromium());
        page = chromium.signedIn(network.api());
    }

    @AfterEach
    void noScriptFailed() {
        page.setViewportSize(1366, 768);
        assertThat(chromium.errors).isEmpty();
    }

    private static void search(String text) {
        page.getByRole(AriaRole.SEARCHBOX).fill(text);
        submit();
    }

    private static void submit() {
        String before = page.url();
        page.locator(".search button").click();
        page.waitForURL(url -> !url.equals(before));
    }

    private static List<String> rows() {
        return page.locator("tbody tr").allInnerTexts();
    }

    private static List<String> callsFound(String query) {
        return network.api()
                .get("/api/v1/traces?limit=1000&" + query)
                .get("items")
                .findValuesAsText("callId");
    }

    private static boolean sheetScrollsSideways() {
        return (Boolean) page.locator(".sheet").evaluate("sheet => sheet.scrollWidth > sheet.clientWidth");
    }

    @Test
    void aTraceIsFoundByItsStatusSourceDeviceAndTime() {
        assertThat(callsFound("q=486")).contains(busy).doesNotContain(answered);
        assertThat(callsFound("q=busy+here")).contains(busy).doesNotContain(answered);
        assertThat(callsFound("q=" + ALICES_ADDRESS + ":&since=1h")).contains(busy, answered);
        assertThat(callsFound("q=" + ALICES_ADDRESS + ":&until=1h")).isEmpty();

        page.navigate("/traces");
        search("zephyr");
        assertThat(rows())
                .singleElement()
                .asString()
                .contains("is busy", ALICES_ADDRESS, " TCP", "<b>Zephyr</b> 3")
                .containsPattern("\\d (ms|s)");

        page.getByLabel("Until").fill("2020-01-31T09:00");
        submit();
        assertThat(page.locator(".empty").innerText()).contains("No trace matches");
        assertThat(page.getByLabel("Until").inputValue()).isEqualTo("2020-01-31T09:00");
    }

    @Test
    void subscribersAreFilteredByStateAndSorted() {
        Account first = network.subscriber("sorted");
        Account last = network.registered("sorted").account();

        page.navigate("/subscribers?q=sorted");
        page.getByLabel("Order").selectOption("-privateId");
        submit();
        assertThat(page.locator("tbody .strong").allInnerTexts()).containsExactly(last.privateId(), first.privateId());
        page.getByLabel("State").selectOption("unregistered");
        submit();
        assertThat(page.locator("tbody .strong").allInnerTexts()).containsExactly(first.privateId());
        assertThat(network.api()
                        .get("/api/v1/subscribers?q=sorted&state=registered")
                        .findValuesAsText("privateId"))
                .containsExactly(last.privateId());
    }

    @Test
    void aBasicCallsLadderFitsALaptopWithItsRoutineNotesFolded() {
        page.setViewportSize(1366, 768);
        page.navigate("/trace?callId=" + answered);

        assertThat(sheetScrollsSideways()).isFalse();
        assertThat(page.locator(".lane .name").last().textContent())
                .isEqualTo(bob.account().user());
        assertThat(page.locator(".sheet").textContent())
                .doesNotContain("does not match", "The PDF", "asserts", "Serving", "The HSS", "down the flow")
                .contains("is registered, so");
        page.getByText("Show routine notes").click();
        page.getByText("Fold routine notes").waitFor();
        assertThat(page.locator(".sheet").textContent()).contains("does not match", "The PDF");
    }

    @Test
    void noShortWordOfAHeaderIsBrokenOverTwoLines() {
        page.navigate("/trace?callId=" + answered);
        page.getByLabel("INVITE from P-CSCF to " + bob.account().user()).click();

        assertThat(page.locator(".inspector section:visible .message").evaluate("""
                message => [...message.children].flatMap(line => [...line.childNodes]).flatMap(text =>
                  [...text.textContent.matchAll(/[A-Za-z0-9]{2,}/g)].filter(word => {
                    const range = new Range();
                    range.setStart(text, word.index);
                    range.setEnd(text, word.index + word[0].length);
                    return text.length < 36 && range.getClientRects().length > 1;
                  }).map(word => word[0]))"""))
                .isEqualTo(List.of());
    }

    @Test
    void onAPhoneTheWholeLadderIsReadableAndATapShowsTheMessage() {
        page.setViewportSize(375, 700);
        page.navigate("/trace?callId=" + answered);
        page.getByLabel("BYE from " + bob.account().user() + " to P-CSCF").click();

        assertThat(sheetScrollsSideways()).isFalse();
        assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
        assertThat(page.locator(".arrow text").first().boundingBox().height).isGreaterThan(11);
        BoundingBox heading = page.locator(".inspector h2:visible").boundingBox();
        assertThat(heading.y).isBetween(0.0, 600.0);
        assertThat(page.locator(".inspector h2:visible").innerText()).isEqualTo("BYE");
    }

    @Test
    void callRecordsAreListedAndTheirSearchIsExported() throws IOException {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> network.api()
                                .get("/api/v1/call-records?q=" + busy)
                                .get("total")
                                .asInt()
                        == 1);

        page.navigate("/call-records?q=" + alice.account().user());
        assertThat(rows()).hasSize(2);
        page.getByLabel("Outcome").selectOption("failed");
        submit();

        assertThat(rows())
                .singleElement()
                .asString()
                .contains(alice.identity(), bob.identity(), "is busy", "<b>Zephyr</b> 3", "Charging id");
        assertThat(Files.readString(
                        page.waitForDownload(() -> page.getByText("Export CSV").click())
                                .path()))
                .contains(busy)
                .doesNotContain(answered);
    }

    @Test
    void settingsShowTheirValuesButNoSecret() {
        page.navigate("/settings");
        assertThat(page.content()).doesNotContain(network.api().token(), Nodes.SECRET);

        search(Layout.PARTNER);
        assertThat(page.locator("main section h2").allInnerTexts()).containsExactly("peers");
        assertThat(rows()).singleElement().asString().contains("peers.partners", "partner.test=" + Layout.PARTNER);
    }

    @Test
    void aChartHasAScaleThatHoldsItsBars() {
        page.navigate("/");
        List<Integer> scale = page.locator(".chart").first().locator(".scale span").allInnerTexts().stream()
                .map(text -> Integer.valueOf(text.replace(",", "")))
                .toList();

        assertThat(scale).containsExactly(2 * scale.get(1), scale.get(1), 0);
        assertThat(scale.get(1)).isPositive();
        assertThat(page.locator(".chart")
                        .first()
                        .locator("rect.good")
                        .evaluateAll("bars => bars.every(bar => bar.getAttribute('y') >= 0)"))
                .isEqualTo(true);
    }

    @Test
    void aBusyUserIsNotAvailableAndALongNoteDoesNotBreakTheirName() {
        Phone user = network.registered("annabelle.longname");
        String document =
                "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:d='urn:ietf:params:xml:ns:pidf:data-model'"
                        + " xmlns:r='urn:ietf:params:xml:ns:pidf:rpid'><tuple id='t'><status><basic>open</basic></status><note>"
                        + "In a meeting. ".repeat(60)
                        + "</note></tuple><d:person id='p'><r:activities><r:busy/></r:activities></d:person></presence>";
        user.sends(user.request("PUBLISH", user.identity())
                        .with("Event", "presence")
                        .withBody("application/pidf+xml", document.getBytes(UTF_8)))
                .receives(200);

        page.navigate("/presence?q=" + user.account().user());

        assertThat(rows()).singleElement().asString().contains("busy").doesNotContain("Available");
        assertThat(page.locator("tbody .strong").boundingBox().height).isLessThan(30);
    }
}
