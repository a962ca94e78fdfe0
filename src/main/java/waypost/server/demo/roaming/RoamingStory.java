package waypost.server.demo.roaming;

import java.io.PrintWriter;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Tokens;
import waypost.trace.export.TextLadder;

/** Alice of the hiding network roams in the visited one, and Bob is at home in the other. */
final class RoamingStory {
    private final RoamingNetworks networks;
    private final PrintWriter out;
    private final Account roamer = account("alice", RoamingNetworks.HOME, "tel:+12125550101");
    private final Account friend = account("bob", RoamingNetworks.OTHER, "tel:+13015550102");

    RoamingStory(RoamingNetworks networks, PrintWriter out) {
        this.networks = networks;
        this.out = out;
    }

    private static Account account(String user, String domain, String number) {
        return Account.of(user, domain).alsoKnownAs(number).withPassword(Tokens.hex(4));
    }

    void run() {
        networks.core().api().provision(roamer);
        networks.other().api().provision(friend);
        try (Phone alice = Phone.of(roamer).through(networks.visited().sip()).registered();
                Phone bob = Phone.of(friend).through(networks.other().sip()).registered()) {
            show(
                    "Alice registers from the visited network",
                    alice.registration().callId());

            Call outgoing = alice.callsWithPreconditions(bob);
            outgoing.callerHangsUp();
            show("Alice calls Bob", outgoing.callId());

            Call incoming = bob.callsWithPreconditions(alice);
            incoming.calleeHangsUp();
            show("Bob calls Alice", incoming.callId());

            show("Bob calls Alice, who is busy", busy(bob, alice));
            show("Alice calls Bob, and cancels", cancelled(alice, bob));
            alice.deregisters();
            bob.deregisters();
        }
    }

    private static String busy(Phone caller, Phone callee) {
        Outgoing invite = caller.invites(callee);
        callee.receives(Methods.INVITE)
                .answers(486, Edits.header(HeaderNames.RETRY_AFTER, "60"))
                .receivesAck();
        invite.receives(486);
        return invite.callId();
    }

    private static String cancelled(Phone caller, Phone callee) {
        Outgoing invite = caller.invites(callee);
        Incoming ringing = callee.receives(Methods.INVITE).answers(180);
        invite.receives(180);
        invite.cancels().receives(200);
        callee.receives(Methods.CANCEL).answers(200);
        ringing.answers(487).receivesAck();
        invite.receives(487);
        return invite.callId();
    }

    private void show(String title, String callId) {
        out.printf("%n== %s ==%n%s", title, TextLadder.of(networks.trace(callId)));
    }

    void printSoftphoneSettings() {
        String row = "  %-22s %-26s %s%n";
        out.printf("%nType these into two softphones:%n%n");
        out.printf(row, "SIP address", roamer.uri(), friend.uri());
        out.printf(row, "Authentication name", roamer.privateId(), friend.privateId());
        out.printf(row, "Password", roamer.password(), friend.password());
        out.printf(
                row,
                "Outbound proxy",
                "sip:" + networks.visited().hostPort(),
                "sip:" + networks.other().hostPort());
        out.printf("%nEach calls the other's SIP address. These nodes serve only this machine.%n");
        out.printf("%nConsoles and their admin tokens:%n%n");
        networks.all()
                .forEach(node ->
                        out.printf("  %s/  %s%n", node.api().url(), node.api().token()));
        out.printf("%nCtrl-C stops the nodes and deletes their data.%n");
    }
}
