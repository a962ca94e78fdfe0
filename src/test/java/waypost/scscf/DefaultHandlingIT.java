package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.scscf.Profile.method;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class DefaultHandlingIT {
    private final Network net = StrictNode.network();
    private final Phone server = net.applicationServer("as");
    private final Phone silent = Network.peer("silent", "as.test", Nodes.newAddress())
            .withoutTrying()
            .open();
    private final Phone bob = net.registered("bob");

    @Test
    void theCallGoesOnWithoutAnOptionalServerThatFailsOrIsSilent() {
        Phone alice = new Profile()
                .optional(server, method(INVITE))
                .optional(silent, method(INVITE))
                .registered(net, "alice");

        Outgoing invite = alice.invites(bob);
        server.receives(INVITE).answers(500);
        Incoming ignored = silent.receives(INVITE);

        Call.plain(invite, bob).callerHangsUp();
        ignored.proxies().receives(403);
    }

    @Test
    void aRequiredServerThatFailsOrIsSilentEndsTheCall() {
        Outgoing failed = new Profile()
                .required(server, method(INVITE))
                .registered(net, "alice")
                .invites(bob);
        Outgoing unanswered = new Profile()
                .required(silent, method(INVITE))
                .registered(net, "carol")
                .invites(bob);

        server.receives(INVITE).answers(500);

        failed.receives(500);
        unanswered.receives(408);
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void aServersOwnRefusalIsNoFailure() {
        Outgoing invite = new Profile()
                .optional(server, method(INVITE))
                .registered(net, "alice")
                .invites(bob);

        server.receives(INVITE).answers(403);

        invite.receives(403);
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void theCalleesErrorPassesThroughTheServerWithoutASecondTry() {
        Phone alice = new Profile().optional(server, method(INVITE)).registered(net, "alice");
        Outgoing invite = alice.invites(bob);

        server.receives(INVITE).proxies();
        bob.receives(INVITE).answers(500).receivesAck();

        invite.receives(500);
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aSlowCalleeIsNotTakenForASilentServer() {
        Outgoing message = new Profile()
                .required(silent, method(MESSAGE))
                .registered(net, "alice")
                .messages(bob.identity(), "hello");
        silent.receives(MESSAGE).proxies();
        Incoming arrived = bob.receives(MESSAGE);
        Instant pastTheTimeout = Instant.now().plusMillis(1200);
        await().until(() -> Instant.now().isAfter(pastTheTimeout));

        arrived.answers(200);

        message.receives(200);
    }

    @Test
    void aChainBeyondTheLimitIsRefused() {
        Profile three = new Profile()
                .optional(server, method(MESSAGE))
                .optional(server, method(MESSAGE))
                .optional(server, method(MESSAGE));
        Outgoing message = three.registered(net, "alice").messages(bob.identity(), "hello");

        server.receives(MESSAGE).proxies();
        server.receives(MESSAGE).proxies();

        assertThat(message.receives(483).header("Warning")).contains("Too many application servers");
    }
}
