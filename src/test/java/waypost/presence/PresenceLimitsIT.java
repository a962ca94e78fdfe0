package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.user;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class PresenceLimitsIT {
    private static String many(int count, String pattern) {
        return IntStream.range(0, count)
                .mapToObj(n -> pattern.replace("#", Integer.toString(n)))
                .collect(Collectors.joining());
    }

    private static SipRequest toList(Client owner, String list) {
        return owner.request("SUBSCRIBE", "sip:friends@ims.test", "presence")
                .with("Supported", "eventlist")
                .withBody(XcapClient.LISTS, list.getBytes(UTF_8));
    }

    @Test
    void aUserMayHoldSixteenSubscriptionsToLists() {
        Client alice = new Client(Layout.ONE_NODE.network().registered("alice"));
        alice.phone().always("NOTIFY", notify -> notify.answers(200));
        for (int i = 0; i < 16; i++) {
            alice.gets(200, toList(alice, Samples.resourceLists()));
        }

        assertThat(alice.gets(403, toList(alice, Samples.resourceLists())).header("Warning"))
                .contains("Too many");
    }

    @Test
    void theOldestOfMoreThanAHundredWaitingWatchersIsGivenUp() {
        Client alice = user("alice");
        Client proxy = user("proxy");
        proxy.phone().always("NOTIFY", notify -> notify.answers(200));
        for (int i = 0; i <= 100; i++) {
            Watching pending = proxy.subscribes(proxy.request("SUBSCRIBE", alice.uri(), "presence")
                    .with("P-Asserted-Identity", "<sip:waiting" + i + "@ims.test>"));
            proxy.phone()
                    .receives(
                            "NOTIFY",
                            notify -> notify.callId().equals(pending.accepted().callId()));
            pending.refreshes(0).receives(200);
        }

        assertThat(WatcherInfo.next(alice.watchesWatchersOf(alice)).watchers())
                .hasSize(100)
                .contains("sip:waiting1@ims.test waiting timeout", "sip:waiting100@ims.test waiting timeout")
                .doesNotContain("sip:waiting0@ims.test waiting timeout");
    }

    @Test
    void sixteenLargeRuleDocumentsAreInForceOnceStored() {
        Client alice = user("alice");
        Client bob = user("bob");
        XcapClient xcap = XcapClient.assertedAs(alice.uri(), PresenceAlone.node());
        Watching watching = bob.watches(alice);
        watching.notified("pending");

        for (int i = 0; i < 16; i++) {
            String people = many(6_900, "<one id='sip:u#@other" + i + ".test'/>")
                    + (i == 15 ? "<one id='" + bob.uri() + "'/>" : "");
            String rules = Samples.ruleset(
                    Samples.rule("r", "<identity>" + people + "</identity>", "allow", Samples.EVERYTHING));
            assertThat(xcap.put(xcap.path("pres-rules") + i, XcapClient.RULES, rules)
                            .statusCode())
                    .isEqualTo(201);
        }

        assertThat(watching.sees()).contains("closed");
    }

    @Test
    void aRuleDocumentMayGiveOnlySoManyDifferentPermissions() {
        XcapClient xcap = XcapClient.assertedAs(user("alice").uri(), PresenceAlone.node());
        String classes = "<pr:provide-services>" + many(129, "<pr:class>c#</pr:class>") + "</pr:provide-services>";

        assertThat(xcap.put(
                                xcap.path("pres-rules"),
                                XcapClient.RULES,
                                Samples.ruleset(Samples.rule("r", "", "allow", classes)))
                        .body())
                .contains("constraint-failure", "128 different permissions");
    }

    @Test
    void aDocumentThatSwellsWhenItIsWrittenIsRefused() {
        Client alice = user("alice");
        String swelling = "<presence xmlns='urn:ietf:params:xml:ns:pidf' xmlns:x='urn:" + "x".repeat(900) + "'>"
                + "<x:a/>".repeat(4_000) + "</presence>";

        assertThat(alice.gets(413, alice.publish(swelling)).header("Warning")).contains("Body too large");
    }

    @Test
    void aListMayLeadThroughOnlySoManyReferences() {
        Client alice = new Client(Network.peer("referrer", "ims.test", PresenceAlone.PEER)
                .through(PresenceAlone.node().sip())
                .over(Transport.TCP)
                .open());
        String list = Samples.resourceLists()
                .replace("</list>", many(2_001, "<entry-ref ref='resource-lists/users/sip:a@b/#'/>") + "</list>");

        assertThat(alice.gets(413, toList(alice, list)).header("Warning")).contains("List too long");
    }
}
