package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SUBSCRIPTION_STATE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.SUBSCRIBE;

import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.RouteEntries;

class CrashIT {
    @Test
    void registrationsCallsAndSubscriptionsOutliveKill9() {
        NodeProcess node = Nodes.node("pcscf-crash").start();
        Network network = Network.of(node);
        Phone alice = network.registered("alice");
        Phone bob = network.registered("bob");
        Phone gone = network.registered("gone");
        Call first = alice.calls(bob);
        Call second = alice.calls(bob);
        Outgoing subscribe = alice.subscribes(bob.identity(), "conference", Edits.none());
        Dialog notifier = bob.receives(SUBSCRIBE)
                .answers(200, Edits.header(EXPIRES, "600"))
                .dialog();
        subscribe.receives(200);
        gone.deregisters();
        Phone last = network.registered("last");

        node.kill();
        node.start();

        assertThat(node.api().metric("waypost_pcscf_registrations")).isEqualTo(3);
        last.calls(alice).calleeHangsUp();
        alice.calls(last).callerHangsUp();
        gone.invites(alice).receives(403);

        first.caller()
                .sends(
                        INFO,
                        info -> info.withValues(
                                ROUTE,
                                RouteEntries.unfolded(first.caller().routeSet()).subList(0, 1)))
                .receives(403);
        Call.answered(first.caller().sends(INVITE), first.callee().receives(INVITE));
        first.calleeHangsUp();
        second.calleeHangsUp();

        Outgoing notify = notifier.sends(NOTIFY, Edits.header(SUBSCRIPTION_STATE, "terminated"));
        subscribe.dialog().receives(NOTIFY).answers(200);
        notify.receives(200);
        assertThat(node.api().metric("waypost_dialogs")).isZero();
    }
}
