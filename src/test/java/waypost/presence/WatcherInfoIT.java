package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.user;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.server.phone.Loss;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class WatcherInfoIT {
    @ParameterizedTest
    @EnumSource(Layout.class)
    void theOwnerSeesWatchersArriveAndBeApproved(Layout layout) {
        flowOn(layout.network(), phone -> phone).holds();
    }

    @Test
    void theFlowCompletesUnderLossAndDuplicates() {
        Loss loss = new Loss(7, 0.05, 0.05);

        while (loss.drops() < 3) {
            flowOn(Layout.ONE_NODE.network(), phone -> phone.suffers(loss)).holds();
        }
    }

    private static WatcherInfoFlow flowOn(Network network, UnaryOperator<Phone> setUp) {
        Function<String, Client> client = name -> new Client(setUp.apply(network.registered(name)));
        return new WatcherInfoFlow(
                client.apply("alice"),
                client.apply("bob"),
                client.apply("carol"),
                network.presence().api());
    }

    @Test
    void sipAndTelIdentitiesAreOnePresentityAndNeitherGivesAwayTheOther() {
        Network network = Layout.ONE_NODE.network();
        Client alice = new Client(network.registered("alice"));
        Client bob = new Client(network.registered("bob"));
        String number = alice.phone().account().publicIds().get(1);
        alice.publishes("open", "by any name");
        bob.isAllowedBy(alice, network.api());

        Watching watching = bob.subscribes(bob.request("SUBSCRIBE", number, "presence"));

        assertThat(watching.sees())
                .contains("by any name", "entity=\"" + number + "\"")
                .doesNotContain(alice.uri());
        assertThat(WatcherInfo.next(alice.watchesWatchersOf(alice)).watchers())
                .containsExactly(bob.uri() + " active subscribe");
    }

    @Test
    void aPendingWatcherThatExpiresWaitsForADecision() {
        Client alice = user("alice");
        Client bob = user("bob");
        Watching winfo = alice.watchesWatchersOf(alice);
        assertThat(WatcherInfo.next(winfo).watchers()).isEmpty();

        Watching brief =
                bob.subscribes(bob.request("SUBSCRIBE", alice.uri(), "presence").with("Expires", "2"));
        brief.notified("pending");
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " pending subscribe");
        brief.notified("terminated;reason=timeout");
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " waiting timeout");

        Watching again = bob.watches(alice);
        assertThat(WatcherInfo.next(winfo).watchers())
                .containsExactly(bob.uri() + " terminated giveup", bob.uri() + " pending subscribe");
        again.refreshes(0).receives(200);
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " waiting timeout");

        bob.isAllowedBy(alice, PresenceAlone.node().api());
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " terminated approved");
    }

    @Test
    void othersSeeOnlyThemselvesAndNamesStayText() {
        Client alice = user("alice");
        Client bob = user("bob");
        String name = "<b>\"Bob\" & co";
        SipRequest named = bob.request("SUBSCRIBE", alice.uri(), "presence")
                .with("P-Asserted-Identity", SipText.quote(name) + " <" + bob.uri() + ">");
        bob.subscribes(named).notified("pending");
        user("carol").watches(alice).notified("pending");

        Watching winfo = bob.watchesWatchersOf(alice);

        assertThat(WatcherInfo.next(winfo).elements())
                .extracting(watcher -> watcher.attribute("display-name"))
                .containsExactly(name);
        alice.decides("block", bob, PresenceAlone.node().api());
        assertThat(WatcherInfo.next(winfo).watchers()).containsExactly(bob.uri() + " terminated rejected");
    }
}
