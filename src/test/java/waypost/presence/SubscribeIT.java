package waypost.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.user;
import static waypost.presence.PresenceAlone.watcherOf;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class SubscribeIT {
    private final Client alice = user("alice");
    private final Client bob = user("bob");

    private SipRequest subscribe() {
        return bob.request("SUBSCRIBE", alice.uri(), "presence");
    }

    @Test
    void aRefreshAndAnUnsubscribeEachBringTheFullState() {
        alice.publishes("open", "here");
        Watching watching = watcherOf(alice);
        assertThat(watching.accepted().header("Contact"))
                .isEqualTo("<sip:presence@" + PresenceAlone.node().hostPort() + ">");

        assertThat(watching.refreshes(300).receives(200).header("Expires")).isEqualTo("300");
        assertThat(watching.sees()).contains("here");
        watching.refreshes(0).receives(200);
        assertThat(watching.notified("terminated;reason=timeout").bodyText()).contains("here");
        watching.refreshes(300).receives(481);
    }

    @Test
    void aFetchGetsOneNotifyAndKeepsItsEventId() {
        alice.publishes("open", "here");
        bob.isAllowedBy(alice, PresenceAlone.node().api());

        Watching fetch = bob.subscribes(subscribe().with("Expires", "0").with("Event", "presence;id=7"));

        SipRequest notify = fetch.notified("terminated;reason=timeout");
        assertThat(notify.bodyText()).contains("here");
        assertThat(notify.header("Event")).isEqualTo("presence;id=7");
        fetch.refreshes(300).receives(481);
    }

    @Test
    void aBadSubscribeIsRefused() {
        assertThat(bob.gets(406, subscribe().with("Accept", "text/plain")).header("Accept"))
                .isEqualTo("application/pidf+xml");
        assertThat(bob.gets(489, subscribe().with("Event", "dialog")).header("Allow-Events"))
                .isEqualTo("presence, presence.winfo");
        bob.gets(489, subscribe().without("Event"));
        bob.gets(423, subscribe().with("Expires", "1"));
        bob.gets(400, subscribe().without("Contact"));
        bob.gets(405, bob.phone().request("MESSAGE", alice.uri()));
    }

    @Test
    void aWatcherWhoseNotifyFailsIsDropped() {
        Watching watching = watcherOf(alice);
        Watching winfo = alice.watchesWatchersOf(alice);
        WatcherInfo.next(winfo);

        alice.publishes("open", "one");
        watching.incoming().answers(481);

        assertThat(WatcherInfo.next(winfo).watchers())
                .singleElement()
                .asString()
                .endsWith("terminated timeout");
        watching.refreshes(300).receives(481);
    }

    @Test
    void aNotifyThatAProxyShedsIsSentAgain() {
        Watching watching = watcherOf(alice);

        alice.publishes("open", "one");
        watching.incoming().answers(503, Edits.header("Retry-After", "1"));

        assertThat(watching.sees()).contains("one");
    }

    @Test
    void changesWaitForTheNotifyInFlightAndBecomeOne() {
        Watching watching = watcherOf(alice);
        alice.publishes("open", "change 0");
        Incoming unanswered = watching.incoming();

        for (int i = 1; i <= 5; i++) {
            alice.publishes("open", "change " + i);
        }
        unanswered.answers(200);

        SipRequest next = watching.notified("active");
        assertThat(next.bodyText()).contains("change 5");
        assertThat(next.cseq().number()).isEqualTo(unanswered.request().cseq().number() + 1);
    }

    @Test
    void aUserMayHoldOnlySoManySubscriptions() {
        List<Watching> held = Stream.generate(() -> bob.watches(alice))
                .limit(PresenceAlone.MOST_SUBSCRIPTIONS)
                .toList();

        assertThat(bob.gets(403, subscribe()).header("Warning")).contains("Too many subscriptions");

        held.get(0).refreshes(0).receives(200);
        bob.gets(200, subscribe());
    }

    @Test
    void aUserHasOnlySoManyWatchersAndOthersAreUnaffected() {
        NodeProcess node = PresenceAlone.configured(Nodes.node("few-watchers"))
                .set("presence.max-watchers", 1)
                .start();
        Client popular = user("popular", node);
        Client first = user("first", node);
        Client second = user("second", node);
        first.watches(popular);

        assertThat(second.gets(403, second.request("SUBSCRIBE", popular.uri(), "presence"))
                        .header("Warning"))
                .contains("Too many watchers");

        second.gets(200, second.request("SUBSCRIBE", first.uri(), "presence"));
    }

    @Test
    void aUserWhoIsAskedForAtTheNodesAddressIsNamedSo() {
        Network network = Layout.ONE_NODE.network();
        Client alice = new Client(network.registered("alice"));
        Client bob = new Client(network.registered("bob"));
        alice.isAllowedBy(bob, network.api());
        bob.publishes("open", "here");
        String asked =
                "sip:" + bob.phone().account().user() + "@" + network.pcscf().hostPort();

        assertThat(alice.subscribes(alice.request("SUBSCRIBE", asked + ";transport=udp", "presence"))
                        .sees())
                .contains("entity=\"" + asked + "\"", "here");
        assertThat(bob.subscribes(bob.request("SUBSCRIBE", asked, "presence.winfo"))
                        .sees())
                .contains("resource=\"" + asked + "\"");
        assertThat(alice.subscribes(alice.request("SUBSCRIBE", "sip:friends@ims.test", "presence")
                                .with("Supported", "eventlist")
                                .withBody(
                                        XcapClient.LISTS,
                                        Samples.resourceLists(asked).getBytes(UTF_8)))
                        .sees())
                .contains("entity=\"" + asked + "\"");
    }
}
