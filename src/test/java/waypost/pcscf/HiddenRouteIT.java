package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.REFER_TO;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.REFER;
import static waypost.sip.Methods.SUBSCRIBE;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Uri;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Linphone;
import waypost.testkit.tools.Tone;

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
        Outgoing subscribe = alice.subscribes(bob.identity(), "conference", Edits.none());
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
    void theContactLeadsToTheNodeAndIsPutBackInAReferralAndInANewRequest() {
        Call call = alice.calls(bob);
        Uri shown = call.caller().remoteTarget();
        assertThat(List.of(shown, call.callee().remoteTarget()))
                .allMatch(uri -> uri.hostPort().equals(node.hostPort()));

        call.caller().sends(REFER, Edits.header(REFER_TO, "<" + shown + "?Replaces=x>"));
        assertThat(call.callee().receives(REFER).answers(603).request().header(REFER_TO))
                .isEqualTo("<" + bob.contact() + "?Replaces=x>");
        call.callerHangsUp();

        Phone focus = Network.peer("conference", "elsewhere.test", "127.9.2.1").open();
        Call conference = Call.plain(alice.invites(focus.contact().toString()), focus);
        alice.messages(conference.caller().remoteTarget().toString(), "to the focus");
        assertThat(focus.receives(MESSAGE).answers(200).request().uri()).isEqualTo(focus.contact());
        conference.callerHangsUp();
    }

    @Test
    void baresipAndLinphoneCallHoldAndHangUpThroughTheNode() {
        Account carols = network.subscriber("carol");
        Account daves = network.subscriber("dave");
        Linphone carol = new Linphone(carols, node, Transport.UDP, new Tone(440));
        Baresip dave = new Baresip(daves, node, Transport.UDP, new Tone(1_000));

        carol.command("call " + daves.uri());
        dave.hears(new Tone(440));
        carol.command("pause");
        dave.program().prints("a=sendonly[\\s\\S]*ACK sip:");
        carol.command("terminate");
        dave.program().prints("BYE sip:");
        await().until(() -> node.api().metric("waypost_pcscf_hidden_routes") <= 0);

        dave.command("/dial " + carols.uri());
        carol.program().prints("Media streams established .* for call 2");
        dave.program().prints("ACK sip:pcscf@");
        dave.command("/hold");
        carol.program().prints("Call 2 has been paused by");
        dave.program().prints("ACK sip:pcscf@");
        dave.command("/hangup");
        carol.program().prints("Call 2 with .* ended");
        await().untilAsserted(() ->
                assertThat(node.api().get("/api/v1/calls").toString()).doesNotContain(daves.user()));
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
