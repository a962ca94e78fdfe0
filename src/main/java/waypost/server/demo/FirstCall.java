package waypost.server.demo;

import java.io.PrintWriter;
import java.net.InetSocketAddress;
import waypost.net.LanAddress;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Phone;
import waypost.sip.Tokens;

/** Two users register, and one calls the other with preconditions. */
final class FirstCall {
    private final NodeProcess node;
    private final PrintWriter out;
    private final Account alice;
    private final Account bob;

    FirstCall(NodeProcess node, PrintWriter out) {
        this.node = node;
        this.out = out;
        alice = account("alice", "tel:+12125550101");
        bob = account("bob", "tel:+12125550102");
    }

    private Account account(String user, String number) {
        return Account.of(user, node.domain()).alsoKnownAs(number).withPassword(Tokens.hex(4));
    }

    void run() {
        try (Phone caller = registered(alice);
                Phone callee = registered(bob)) {
            out.println("Alice and Bob are registered. Alice calls Bob, with QoS preconditions, and hangs up.");
            Call call = caller.callsWithPreconditions(callee);
            call.callerHangsUp();
            out.println();
            out.println(node.api().ladder(call.callId()));
            // Otherwise a call from a softphone would also fork to these, which are about to close.
            caller.deregisters();
            callee.deregisters();
            out.println("The call completed.");
        }
    }

    private Phone registered(Account account) {
        return Phone.of(node.api().provision(account))
                .through(node.sip())
                .at(new InetSocketAddress(node.sip().getAddress(), 0))
                .registered();
    }

    void printSoftphoneSettings() {
        String row = "  %-22s %-22s %s%n";
        out.printf("%nType these into two softphones:%n%n");
        out.printf(row, "SIP address", alice.uri(), bob.uri());
        out.printf(row, "Number", alice.publicIds().get(1), bob.publicIds().get(1));
        out.printf(row, "Authentication name", alice.privateId(), bob.privateId());
        out.printf(row, "Password", alice.password(), bob.password());
        out.printf(row, "Outbound proxy", "sip:" + node.hostPort(), "(UDP or TCP)");
        out.printf(
                "%nConsole: %s/ (sign in with the admin token %s)%n",
                node.api().url(), node.api().token());
        if (node.sip().getAddress().isLoopbackAddress()) {
            out.println("This node serves only this machine. For phones on other machines: bin/waypost demo --stay "
                    + LanAddress.option());
        }
        out.println("Ctrl-C stops the node and deletes its data.");
    }
}
