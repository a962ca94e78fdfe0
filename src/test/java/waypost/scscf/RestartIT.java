package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

class RestartIT {
    @Test
    void bindingsGruusAndWatchersSurviveKillAndAMissedExpiryStillFires() {
        NodeProcess node = Nodes.node("restart").set("scscf.min-expires", "1s").start();
        Network net = Network.of(node);
        Phone server = net.applicationServer("as");
        Phone alice = net.registered("alice");
        Phone bob = net.phone(net.subscriber("bob")).open();
        String gruu = Devices.granted(bob.registers(Devices.contact(bob, Devices.instance("bob"))), bob, "temp-gruu");
        bob.always(NOTIFY, notify -> notify.answers(200))
                .subscribes(bob.identity(), "reg", Edits.none())
                .receives(200);
        Phone brief = net.phone(new Profile()
                        .optional(server, Profile.method("REGISTER"))
                        .subscriber(net, "brief"))
                .open();
        brief.registers(Edits.header("Expires", "3"));
        server.receives("REGISTER").answers(200);

        node.kill();
        node.start();

        Call call = Call.plain(alice.invites(gruu), bob);
        assertThat(server.receives("REGISTER").answers(200).request().header("Expires"))
                .isEqualTo("0");
        alice.invites(brief).receives(480);
        Devices.deregisterByAdmin(net, bob.account());
        call.caller().receives(BYE).answers(200);
        bob.receives(NOTIFY, notify -> notify.bodyText().contains("deactivated"));
    }

    @Test
    void aPasswordThatChangedWhileTheScscfWasDownEndsTheRegistration() {
        String database = Postgres.shared().newDatabase();
        NodeProcess node = Nodes.node("sleeper").set("database.url", database).set("keys.secrets", Nodes.SECRET);
        NodeProcess console = Nodes.node("console")
                .set("database.url", database)
                .set("keys.secrets", Nodes.SECRET)
                .set("roles", "icscf");
        NodeProcess.startAll(node, console);
        Network net = Network.of(node);
        Phone alice = net.registered("alice");
        Phone bob = net.registered("bob");

        for (Phone phone : List.of(alice, bob)) {
            phone.always(NOTIFY, notify -> notify.answers(200))
                    .subscribes(phone.identity(), "presence", Edits.none())
                    .receives(200);
            phone.receives(NOTIFY);
        }

        node.kill();
        console.api().provision(bob.account().withPassword("another"));
        node.start();

        await().until(() -> node.api().metric("waypost_scscf_contacts") == 1);
        alice.invites(bob).receives(480);
        // Each subscription's grant was sealed in its route.
        assertThat(alice.receives(NOTIFY).request().header("Subscription-State"))
                .startsWith("active");
        assertThat(bob.receives(NOTIFY).request().header("Subscription-State")).startsWith("terminated");
    }
}
