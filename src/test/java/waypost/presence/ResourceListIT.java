package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.user;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterInputStream;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class ResourceListIT {
    private static final String FRIENDS = "sip:friends@ims.test";

    private static SipRequest toList(Client owner) {
        return owner.request("SUBSCRIBE", FRIENDS, "presence")
                .with("Supported", "eventlist")
                .with("Accept", "multipart/related, application/pidf+xml, application/rlmi+xml");
    }

    private static SipRequest carrying(Client owner, String list) {
        try (InputStream deflated = new DeflaterInputStream(new ByteArrayInputStream(list.getBytes(UTF_8)))) {
            return toList(owner)
                    .with("Require", "recipient-list-subscribe")
                    .with("Content-Disposition", "recipient-list")
                    .with("Content-Encoding", "deflate")
                    .withBody(XcapClient.LISTS, deflated.readAllBytes());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void storeList(XcapClient xcap, String... members) {
        String service = """
                <rls-services xmlns="urn:ietf:params:xml:ns:rls-services"><service uri="%s">
                  <resource-list>http://xcap.ims.test/xcap/%s</resource-list><packages><package>presence</package></packages>
                </service></rls-services>""".formatted(FRIENDS, xcap.path("resource-lists", "resource-lists/list[@name=\"friends\"]"));
        assertThat(xcap.put(xcap.path("resource-lists"), XcapClient.LISTS, Samples.resourceLists(members))
                        .statusCode())
                .isIn(200, 201);
        assertThat(xcap.put(xcap.path("rls-services"), "application/rls-services+xml", service)
                        .statusCode())
                .isIn(200, 201);
    }

    @Test
    void aStoredListFollowsItsMembersTheirRulesAndItsOwnEdits() {
        Network network = Layout.ONE_NODE.network();
        Client alice = new Client(network.registered("alice"));
        Client bob = new Client(network.registered("bob"));
        Client carol = new Client(network.registered("carol"));
        XcapClient xcap = XcapClient.of(alice.phone().account(), network.presence());
        storeList(xcap, bob.uri(), carol.uri(), "sip:nobody@ims.test");
        alice.isAllowedBy(bob, network.api());
        bob.publishes("open", "one");

        Watching watching = alice.subscribes(toList(alice));
        assertThat(watching.accepted().header("Require")).isEqualTo("eventlist");
        ListNotice first = ListNotice.next(watching);
        assertThat(first.heading()).isEqualTo("0 full");
        assertThat(first.members())
                .containsEntry(carol.uri(), "pending")
                .containsEntry("sip:nobody@ims.test", "terminated noresource");
        assertThat(first.members().get(bob.uri())).startsWith("active").contains("one");
        assertThat(WatcherInfo.next(carol.watchesWatchersOf(carol)).watchers())
                .containsExactly(alice.uri() + " pending subscribe");

        bob.publishes("open", "two");
        ListNotice second = ListNotice.next(watching);
        assertThat(second.heading()).isEqualTo("1 partial");
        assertThat(second.members()).containsOnlyKeys(bob.uri());
        assertThat(second.members().get(bob.uri())).contains("two");

        carol.decides("block", alice, network.api());
        assertThat(ListNotice.next(watching).members()).isEqualTo(Map.of(carol.uri(), "terminated rejected"));

        storeList(xcap, bob.uri());
        ListNotice edited = ListNotice.next(watching);
        assertThat(edited.heading()).isEqualTo("3 full");
        assertThat(edited.members()).containsOnlyKeys(bob.uri());

        bob.gets(404, toList(bob));
        xcap.delete(xcap.path("rls-services"));
        watching.notified("terminated;reason=noresource");
    }

    @Test
    void aPhoneThatSupportsListsStillWatchesSingleUsers() {
        Network network = Layout.ONE_NODE.network();
        Client alice = new Client(network.registered("alice"));
        Client bob = new Client(network.registered("bob"));

        Watching watching = alice.subscribes(
                alice.request("SUBSCRIBE", bob.uri(), "presence").with("Supported", "eventlist"));

        assertThat(watching.notified("pending").has("Require")).isFalse();
    }

    @Test
    void aPhoneThatDoesNotSupportListsIsToldThatItMust() {
        Client alice = user("alice");
        storeList(XcapClient.assertedAs(alice.uri(), PresenceAlone.node()));

        assertThat(alice.gets(421, toList(alice).without("Supported")).header("Require"))
                .isEqualTo("eventlist");
    }

    @Test
    void whatDoesNotFitIntoOneNotifyFollowsInTheNext() {
        Client alice = user("alice");
        List<Client> members = Stream.generate(() -> user("member")).limit(4).toList();
        for (Client member : members) {
            alice.isAllowedBy(member, PresenceAlone.node().api());
            member.publishes("open", "x".repeat(20_000));
        }

        Watching watching = alice.subscribes(carrying(
                alice, Samples.resourceLists(members.stream().map(Client::uri).toArray(String[]::new))));

        assertThat(ListNotice.next(watching).members().values())
                .hasSize(4)
                .filteredOn(String::isEmpty)
                .hasSize(2);
        assertThat(ListNotice.next(watching).members())
                .containsOnlyKeys(members.get(2).uri(), members.get(3).uri());
    }

    @Test
    void aCarriedListIsLimitedInLengthAndInflatedSize() {
        Client alice = user("alice");
        String[] uris = IntStream.rangeClosed(0, PresenceAlone.LONGEST_LIST)
                .mapToObj(i -> "sip:m" + i + "@ims.test")
                .toArray(String[]::new);

        alice.gets(413, carrying(alice, Samples.resourceLists(uris)));
        alice.gets(413, carrying(alice, Samples.resourceLists() + " ".repeat(5_000_000)));
        alice.gets(400, carrying(alice, "").withBody(new byte[] {0x78, (byte) 0x9C, 0x7F, 0x7F}));
        alice.gets(415, carrying(alice, "").with("Content-Encoding", "br"));

        Watching longest = alice.subscribes(
                carrying(alice, Samples.resourceLists(Arrays.copyOf(uris, PresenceAlone.LONGEST_LIST))));
        assertThat(ListNotice.next(longest).members()).hasSize(PresenceAlone.LONGEST_LIST);
    }

    @Test
    void aMemberInAnotherNetworkIsSubscribedToThroughTheScscf() {
        Client alice = user("alice");
        Phone scscf = user("scscf").phone();
        String remote = "sip:zoe@other.test";
        SipRequest request = carrying(alice, Samples.resourceLists(remote))
                .with(
                        "Route",
                        "<sip:" + PresenceAlone.node().hostPort() + ";lr>, <sip:" + scscf.hostPort() + ";lr;token=1>");

        Watching watching = alice.subscribes(request);
        assertThat(ListNotice.next(watching).members()).containsEntry(remote, "");

        Incoming backEnd = scscf.receives("SUBSCRIBE").answers(200, Edits.header("Expires", "600"));
        assertThat(backEnd.request().header("Route")).isEqualTo("<sip:" + scscf.hostPort() + ";lr;orig>");
        assertThat(backEnd.request().header("P-Asserted-Identity")).isEqualTo("<" + alice.uri() + ">");
        Dialog dialog = backEnd.dialog();
        dialog.sends(
                        "NOTIFY",
                        notify -> notify.with("Subscription-State", "active;expires=600")
                                .withBody(
                                        "application/pidf+xml",
                                        Samples.pidf("open", "far away").getBytes(UTF_8)))
                .receives(200);
        assertThat(ListNotice.next(watching).members().get(remote)).contains("far away");

        watching.refreshes(0).receives(200);
        assertThat(dialog.receives("SUBSCRIBE").answers(200).request().header("Expires"))
                .isEqualTo("0");
    }
}
