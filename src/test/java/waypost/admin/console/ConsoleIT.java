package waypost.admin.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.FilePayload;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Transport;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.testkit.Housekeeping;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Tone;

/** The console in a real browser. */
class ConsoleIT {
    private static final String MARKUP = "<script>document.title='run'</script>";

    private static Network network;
    private static Chromium chromium;
    private static Page page;

    @BeforeAll
    static void signIn() {
        network = Layout.ONE_NODE.network();
        chromium = Housekeeping.closeLater(new Chromium());
        page = chromium.signedIn(network.api());
    }

    @AfterEach
    void noScriptFailedAndThePolicyHeld() {
        assertThat(chromium.errors).isEmpty();
    }

    private static void press(String name) {
        page.getByRole(
                        AriaRole.BUTTON,
                        new Page.GetByRoleOptions().setName(name).setExact(true))
                .first()
                .click();
        page.waitForLoadState();
    }

    private static void follow(String name) {
        page.getByRole(AriaRole.LINK, new Page.GetByRoleOptions().setName(name))
                .first()
                .click();
        page.waitForLoadState();
    }

    private static String textOf(String selector) {
        return page.locator(selector).first().innerText();
    }

    @Test
    void callServicesAreSetOnTheSubscribersPage() {
        Phone bob = network.registered("bob");
        Phone carol = network.registered("carol");
        page.navigate("/subscriber?id=" + AdminApi.escape(bob.account().privateId()));
        page.getByLabel("When busy").fill(MARKUP);
        page.getByLabel("Anonymous calls").check();
        press("Save call services");
        assertThat(textOf("[role=alert]")).contains("Forwarding when busy", "<script>");
        assertThat(page.getByLabel("When busy").inputValue()).isEqualTo(MARKUP);

        page.getByLabel("When busy").fill(carol.account().user());
        press("Save call services");

        assertThat(page.getByLabel("When busy").inputValue()).isEqualTo(carol.identity());
        carol.invites(bob.identity(), Edits.header("Privacy", "id")).receives(433);
        network.registered("alice").invites(bob);
        bob.receives("INVITE").answers(486);
        carol.receives("INVITE").answers(603);
    }

    @Test
    void aNewSubscribersSoftphoneIsSeenToRegister() {
        Account account = network.newAccount("softphone");
        follow("Subscribers");
        follow("New subscriber");
        page.getByLabel("Private identity").first().fill(account.user());
        press("Create subscriber");
        assertThat(textOf("[role=alert]")).contains("needs a password");
        page.locator("[aria-invalid]").fill(account.password());
        press("Create subscriber");
        assertThat(textOf(".facts"))
                .contains(account.privateId(), network.pcscf().hostPort().toString());

        new Baresip(account, network.pcscf(), Transport.UDP, new Tone(440));

        assertThat(textOf("#devices .item")).contains("baresip");
        follow("Registrations");
        page.getByRole(AriaRole.SEARCHBOX).fill(account.user());
        press("Search");
        press("Deregister");
        assertThat(textOf("[role=status]")).contains("Deregistered", account.privateId());
    }

    @Test
    void aFailedCallsLadderGivesItsCauseItsMessagesAsTextAndThePlaceToFixIt() {
        Phone alice = network.registered("alice");
        Account bob = network.subscriber("bob");
        alice.invites(bob.publicIds().get(0), named(MARKUP)).receives(480);

        follow("Traces");
        page.keyboard().press("/");
        page.keyboard().type(bob.user());
        press("Search");
        assertThat(textOf("tbody")).contains(MARKUP);
        follow("is not registered");

        assertThat(textOf("h1")).contains(bob.user(), "is not registered");
        assertThat(textOf(".verdict")).contains(MARKUP);
        page.getByLabel("INVITE from P-CSCF to S-CSCF").click();
        assertThat(textOf(".inspector")).contains(MARKUP);
        assertThat(page.locator(".inspector ins:visible").allInnerTexts())
                .anyMatch(line -> line.startsWith("P-Asserted-Identity"));
        page.keyboard().press("ArrowDown");
        assertThat(textOf(".inspector")).contains("S-CSCF → I-CSCF");
        assertThat(page.title()).isEqualTo("Trace · Waypost");
        assertThat(page.waitForDownload(() -> follow("pcap")).path()).isNotEmptyFile();
        page.locator(".verdict .primary").click();
        assertThat(textOf("h1")).isEqualTo(bob.privateId());
    }

    @Test
    void aPendingWatcherIsAllowed() {
        Phone watcher = network.registered("watcher");
        Account owner = network.subscriber("owner");
        watcher.subscribes(owner.publicIds().get(0), "presence", named(MARKUP));
        watcher.receives("NOTIFY").answers(200);

        page.navigate("/presence?q=" + owner.user());
        follow(owner.user());
        assertThat(textOf(".item")).contains("pending", MARKUP);
        press("Allow");

        assertThat(watcher.receives("NOTIFY").answers(200).request().header("Subscription-State"))
                .startsWith("active");
    }

    @Test
    void aCallIsSeenWithItsStreamsAndReleased() {
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        alice.callsWithPreconditions(bob);

        page.navigate("/calls?q=" + alice.account().user());
        assertThat(textOf("tbody")).contains("committed", "audio on port");
        press("Release");

        assertThat(alice.receives("BYE").answers(200).request().callId())
                .isEqualTo(bob.receives("BYE").answers(200).request().callId());
    }

    @Test
    void aCriterionIsBuiltInTheFormAndTried() {
        Account account = network.subscriber("edited");
        page.navigate("/subscriber?id=" + account.privateId());
        page.locator("main").getByText("Service profile").click();
        follow("Add a criterion");
        press("Add a trigger");
        page.getByLabel("What is tested").last().selectOption("uri");
        page.getByLabel("Value").last().fill("(bob");
        page.getByLabel("Application server").fill("sip:voicemail.test");
        press("Save criterion");
        assertThat(textOf("[role=alert]")).startsWith("Trigger 2");
        page.getByLabel("Value").last().fill("bob");
        press("Save criterion");
        press("See what fires");

        assertThat(page.locator("#tester .good").last().innerText())
                .contains("voicemail.test", "the method is INVITE: yes", "bob");
        press("Save XML");
        press("Remove");
        assertThat(network.api()
                        .get("/api/v1/subscribers/" + account.privateId())
                        .get("ifc")
                        .asText())
                .contains("voicemail.test")
                .doesNotContain("winfo");
    }

    @Test
    void anImportShowsItsBadLinesAsTextAndThenSucceeds() {
        String header = "private_id,public_ids,password,k,opc\n";
        follow("Import and export");

        choose(header + "uploaded@ims.test,<b>x</b>,secret,,\n");
        press("Check only");
        assertThat(textOf("#report tbody")).contains("2", "public_ids", "b>x</b");
        choose(header + "uploaded@ims.test,sip:uploaded@ims.test,secret,,\n");
        press("Import");

        assertThat(textOf("#report .good")).contains("1 created");
        follow("Audit log");
        assertThat(textOf("tbody tr")).contains("Imported subscribers: 1 new", "console");
    }

    @Test
    void aTextIsSentShownAsTextAndCancelled() {
        Account absent = network.subscriber("absent");
        follow("Messages");
        page.locator("[name=to]").fill("nobody");
        page.locator("[name=text]").fill("</textarea>" + MARKUP);
        press("Send");
        assertThat(textOf("[role=alert]")).contains("is not a subscriber");
        page.locator("[name=to]").fill(absent.user());
        press("Send");

        page.navigate("/messages?q=" + absent.user());
        assertThat(textOf("tbody tr")).contains("Waiting", "</textarea>" + MARKUP);
        press("Cancel");
        page.navigate("/messages?state=cancelled&q=" + absent.user());
        assertThat(textOf("tbody tr")).contains("An admin cancelled it.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "traces",
                "call-records",
                "registrations",
                "calls",
                "messages",
                "presence",
                "subscribers",
                "profiles",
                "profile?set=77",
                "criterion?set=77",
                "import",
                "audit",
                "settings"
            })
    void aPageFitsAPhonesScreen(String path) {
        page.setViewportSize(375, 700);
        try {
            assertThat(page.navigate("/" + path).status()).isEqualTo(200);
            assertThat(page.evaluate("document.documentElement.scrollWidth")).isEqualTo(375);
        } finally {
            page.setViewportSize(1280, 720);
        }
    }

    private static void choose(String csv) {
        page.locator("[type=file]").setInputFiles(new FilePayload("users.csv", "text/csv", csv.getBytes(UTF_8)));
    }

    private static UnaryOperator<SipRequest> named(String displayName) {
        return request -> request.with(
                "From",
                new NameAddress(
                                displayName,
                                request.from().uri(),
                                request.from().params())
                        .toString());
    }
}
