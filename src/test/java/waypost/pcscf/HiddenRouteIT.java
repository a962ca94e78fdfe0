package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.SUBSCRIBE;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class HiddenRouteIT {
    private static NodeProcess node;

    private final Network network = Network.of(node);
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    @BeforeAll
    static void start() {
        node = Nodes.node("hide-route").set("pcscf.hide-route", true).start();
    }

    @AfterEach
    void phonesSawOneViaAndNoRecordRoute() {
        for (Phone phone : List.of(alice, bob)) {
            assertThat(phone.packets()).filteredOn(packet -> !packet.wasSent()).allSatisfy(packet -> {
                assertThat(packet.message().values(VIA)).hasSize(1);
                assertThat(packet.message().has(RECORD_ROUTE)).isFalse();
            });
        }
        await().until(() -> node.api().metric("waypost_pcscf_hidden_routes") == 0);
    }

    @Test
    void callsWorkFromEitherEnd() {
        alice.callsWithPreconditions(bob).callerHangsUp();
        alice.calls(bob).calleeHangsUp();
    }

    @Test
    void onlyThePhoneOfADialogCanUseItsRouteAndNoneCanReplaceIt() {
        Call call = alice.calls(bob);
        network.registered("mallory").sends(call.caller().request(BYE)).receives(481);
        alice.sends(call.callee().request(BYE)).receives(481);

        Outgoing bye = call.caller().sends(BYE, Edits.header(ROUTE, "<sip:" + alice.hostPort() + ";lr>"));
        call.callee().receives(BYE).answers(200);
        bye.receives(200);
    }

    @Test
    void aNotifyThatOvertakesThe200SetsUpTheRoute() {
        Outgoing subscribe = alice.subscribes(bob.identity(), "dialog", Edits.none());
        Incoming arrived = bob.receives(SUBSCRIBE);
        arrived.dialog().sends(NOTIFY, Edits.header(SUBSCRIPTION_STATE, "active;expires=600"));
        Dialog subscriber = alice.receives(NOTIFY).answers(200).dialog();

        subscriber.sends(SUBSCRIBE, Edits.header(EXPIRES, "0"));
        arrived.dialog().receives(SUBSCRIBE).answers(200);
        arrived.answers(200);
        subscribe.receives(200);
        arrived.dialog().sends(NOTIFY, Edits.header(SUBSCRIPTION_STATE, "terminated"));
        subscriber.receives(NOTIFY).answers(200);
    }

    @Test
    void aCallOutlivesKill9() {
        Call call = alice.calls(bob);
        // Writes are stored in order, so the call's routes are on disk once a later registration is.
        bob.registers();
        node.kill();
        node.start();

        Call.answered(call.caller().sends(INVITE), call.callee().receives(INVITE));
        call.calleeHangsUp();
    }
}
