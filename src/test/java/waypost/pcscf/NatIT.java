package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.UPDATE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Program;
import waypost.testkit.tools.Sipp;

/** SIPp in a network namespace, behind a router in another that masquerades it from random ports. */
class NatIT {
    private static final String NODE = "198.18.77.1";
    private static final String ROUTER = "198.18.77.2";
    private static final String PRIVATE = "198.18.78.2";

    /** The namespaces, and the links into them, end with the processes that hold them. */
    private static final String WIRING = """
            ip link add wp$1 type veth peer name outside netns $1
            ip address add 198.18.77.1/30 dev wp$1
            ip link set wp$1 up
            nsenter -t $1 -n sh -ec "
              ip link add inside type veth peer name phone netns $2
              ip address add 198.18.77.2/30 dev outside
              ip address add 198.18.78.1/30 dev inside
              ip link set outside up
              ip link set inside up
              echo 1 > /proc/sys/net/ipv4/ip_forward
              nft 'add table ip nat
                add chain ip nat out { type nat hook postrouting priority 100; }
                add rule ip nat out oifname outside masquerade fully-random'"
            nsenter -t $2 -n sh -ec "
              ip link set lo up
              ip address add 198.18.78.2/30 dev phone
              ip link set phone up
              ip route add default via 198.18.78.1"
            """;

    @Test
    void aPhoneBehindNatIsCalledAndTheCallerHangsUp() throws IOException {
        assumeTrue(
                Commands.run(new ProcessBuilder("unshare", "--net", "true")).status() == 0,
                "Making network namespaces needs root");
        String router = namespace();
        String home = namespace();
        Commands.output("sh", "-ec", WIRING, "wiring", router, home);
        Network network = Network.of(Nodes.node("nat", NODE).start());
        Phone alice = network.phone(network.subscriber("alice")).at(NODE).registered();
        Account bob = network.subscriber("bob");

        Sipp.finish(sipp(home, network, bob, "register"));
        Program callee = sipp(home, network, bob, "callee");
        callee.until(
                "listening",
                () -> Commands.output("nsenter", "-t", home, "-n", "ss", "-lun").contains(PRIVATE + ":5060"));

        Outgoing sent = Call.offerPreconditions(alice, bob.publicIds().get(0), Edits.none());
        SipResponse progress = sent.receives(183);
        assertThat(progress.address(CONTACT).uri().host()).isEqualTo(PRIVATE);
        sent.dialog().pracks(progress).receives(200);
        sent.dialog()
                .sends(UPDATE, Edits.sdp(Offers.withPreconditions(alice, true, false)))
                .receives(200);
        sent.dialog().pracks(sent.receives(180)).receives(200);
        sent.isAnswered().sends(BYE).receives(200);

        Sipp.finish(callee);
        assertThat(network.api().ladder(sent.callId())).contains("registered over, " + ROUTER);
    }

    private static String namespace() {
        Program holder =
                Program.in(Nodes.folder("namespace"), List.of("unshare", "--net", "sh", "-c", "echo made; exec cat"));
        holder.prints("made");
        return Long.toString(holder.handle().pid());
    }

    private static Program sipp(String namespace, Network network, Account account, String scenario)
            throws IOException {
        Path folder = Nodes.folder("sipp-behind-nat");
        Files.writeString(
                folder.resolve("fields.csv"), "SEQUENTIAL\n" + account.user() + ";" + account.password() + "\n");
        List<String> command = new ArrayList<>(List.of("nsenter", "-t", namespace, "-n", "sipp", "-sf"));
        command.add(Sipp.benchScenario(scenario).toAbsolutePath().toString());
        String options = "%s -inf fields.csv -m 1 -i %s -bind_local -p 5060 -ci 127.0.0.1 -nostdin -key domain ims.test"
                + " -key contact_port 5060 -auth_uri ims.test -recv_timeout 30000 -trace_err";
        command.addAll(
                List.of(options.formatted(network.pcscf().hostPort(), PRIVATE).split(" ")));
        return Program.in(folder, command);
    }
}
