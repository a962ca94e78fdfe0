package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class RevokedWatchIT {
    @ParameterizedTest
    @ValueSource(strings = {"watcher barred", "presentity barred", "number withdrawn"})
    void aPresenceServerWithTheHssEndsASubscriptionWithoutWaitingForNews(String change) {
        Network net = Layout.ONE_NODE.network();
        Phone bob = net.registered("bob");
        Phone alice = net.registered("alice").always(NOTIFY, notify -> notify.answers(200));
        alice.subscribes(bob.account().publicIds().get(1), "presence", Edits.none())
                .receives(200);
        alice.receives(NOTIFY);

        switch (change) {
            case "watcher barred" -> net.api().provision(alice.account(), Map.of("barred", true));
            case "presentity barred" -> net.api().provision(bob.account(), Map.of("barred", true));
            default -> net.api().provision(bob.account(), Map.of("publicIds", List.of(bob.identity())));
        }

        assertThat(alice.receives(NOTIFY).request().header("Subscription-State"))
                .startsWith("terminated");
    }
}
