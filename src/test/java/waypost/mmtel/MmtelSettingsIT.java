package waypost.mmtel;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.testkit.CallServicesApi;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** What needs a node with settings of its own, or its crash. */
class MmtelSettingsIT {
    private static NodeProcess node;

    private final Network network = Network.of(node);
    private final CallServicesApi services = new CallServicesApi(network);
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    @BeforeAll
    static void start() {
        node = Nodes.node("mmtel")
                .set("pcscf.service-routes", "sos=sip:desk@ims.test")
                .set("mmtel.max-diversions", 2)
                .set("mmtel.not-reachable-timer", "1s")
                .start();
    }

    @Test
    void anEmergencyCallIsNeitherBarredNorAnonymous() {
        Phone desk = network.phone(network.api().provision(Account.of("desk", "ims.test")))
                .registered();
        services.set(alice.identity(), Map.of("bar", Map.of("outgoing", true), "withholdNumber", true));
        services.bar(desk.identity(), "incoming");

        for (String dialled : List.of("tel:112", "urn:service:sos.fire")) {
            Call call = Call.plain(
                    alice.invites(
                            dialled, Edits.header("P-Preferred-Service", "urn:urn-7:3gpp-service.ims.icsi.mmtel")),
                    desk);
            assertThat(call.invite().header("P-Asserted-Identity")).contains(alice.identity());
            call.callerHangsUp();
        }
        alice.invites(desk).receives(603);
        bob.invites(desk).receives(603);
    }

    @Test
    void anEmergencyCallGoesOnWhenTheServerFails() {
        Phone server = Network.peer("mmtel", "as.test", Nodes.newAddress()).open();
        server.always(INVITE, invite -> invite.answers(500));
        Network failing = Network.of(Nodes.node("mmtel-failing")
                .set("pcscf.service-routes", "sos=sip:desk@ims.test")
                .set("scscf.mmtel-server", "sip:" + server.contact().hostPort())
                .start());
        Phone desk = failing.phone(failing.api().provision(Account.of("desk", "ims.test")))
                .registered();
        Phone caller = failing.registered("caller");

        caller.invites(desk).receives(500);
        Call.plain(caller.invites("tel:112"), desk).callerHangsUp();
    }

    @Test
    void aSilentPhoneIsNotReachable() {
        Phone carol = network.registered("carol");
        services.forward(bob.identity(), "not-reachable", carol.identity());
        bob.close();

        assertThat(Call.plain(alice.invites(bob), carol).invite().header("History-Info"))
                .contains("cause=503");
    }

    @Test
    void aChainEndsAtTheLimit() {
        String second = network.subscriber("second").publicIds().get(0);
        String third = network.subscriber("third").publicIds().get(0);
        services.forward(bob.identity(), "always", second);
        services.forward(second, "always", third);
        services.forward(third, "always", alice.identity());

        assertThat(alice.invites(bob).receives(480).header("Warning")).contains("Too many diversions");
    }

    @Test
    void settingsAHiddenCallerAndALampOutliveACrash() {
        alice.invites("sip:*31%23@ims.test").isAnswered().receives(BYE).answers(200);
        Call call = alice.calls(bob);
        bob.always(NOTIFY, notify -> notify.answers(200));
        bob.subscribes(bob.identity(), "dialog", Edits.none()).receives(200);
        bob.receives(NOTIFY, notify -> notify.bodyText().contains("confirmed"));

        node.kill();
        node.start();

        assertThat(call.calleeHangsUp().uri()).isEqualTo(alice.contact());
        Call next = alice.calls(bob);
        assertThat(next.invite().from().uri().user()).isEqualTo("anonymous");
        bob.receives(NOTIFY, notify -> notify.bodyText().contains(next.callId()));
    }
}
