package waypost.server.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.Installation;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Tone;

class DemoIT {
    @Test
    void theDemoPrintsTheLadderAlthoughTheUsualPortIsTaken() throws IOException {
        String address = Nodes.newAddress();
        try (DatagramSocket taken = new DatagramSocket(5060, Addresses.literal(address))) {
            assertThat(Commands.waypost("demo", "--address", address).succeeded())
                    .doesNotContain(address + ":" + taken.getLocalPort())
                    .containsSubsequence(
                            "P-CSCF", "INVITE", "183", "PRACK", "UPDATE", "180", "ACK", "BYE", "The call completed.");
        }
    }

    @Test
    void anAddressOfAnotherMachineIsOneLine() {
        assertThat(Commands.waypost("demo", "--set", "sip.address=203.0.113.9")
                        .output()
                        .lines())
                .singleElement()
                .asString()
                .contains("one IP address of this machine");
    }

    @Test
    void theRoamingAccountsWorkWithSoftphonesThatHaveOnlyG711() {
        Program demo = Program.in(
                Nodes.folder("demo"), List.of(Installation.launcher().toString(), "demo", "roaming", "--stay"));
        await().atMost(Duration.ofMinutes(3))
                .until(() -> demo.output().contains("Ctrl-C") || !demo.handle().isAlive());
        Matcher passwords = demo.prints("Password +(\\S+) +(\\S+)");
        Matcher proxies = demo.prints("Outbound proxy +sip:(\\S+) +sip:(\\S+)");
        Tone low = new Tone(440);
        Tone high = new Tone(660);
        Baresip alice =
                softphone(Account.of("alice", "home.test").withPassword(passwords.group(1)), proxies.group(1), low);
        Baresip bob =
                softphone(Account.of("bob", "other.test").withPassword(passwords.group(2)), proxies.group(2), high);

        alice.command("/dial sip:bob@other.test");
        alice.hears(high);
        bob.hears(low);
    }

    private static Baresip softphone(Account account, String proxy, Tone tone) {
        String[] place = proxy.split(":");
        InetSocketAddress address = new InetSocketAddress(place[0], Integer.parseInt(place[1]));
        return new Baresip(account, new NodeProcess(Nodes.folder("unstarted"), address, 0), Transport.UDP, tone);
    }

    @Test
    void withStayThePrintedSettingsWorkAndStoppingLeavesNoProcess() {
        Program demo =
                Program.in(Nodes.folder("demo"), List.of(Installation.launcher().toString(), "demo", "--stay"));
        String password = demo.prints("Password +(\\S+)").group(1);
        int port = Integer.parseInt(
                demo.prints("Outbound proxy +sip:127.0.0.1:(\\d+)").group(1));

        try (Phone phone = Phone.of(Account.of("alice", "ims.test").withPassword(password))
                .through(new InetSocketAddress("127.0.0.1", port))
                .open()) {
            assertThat(phone.registers().addresses(HeaderNames.CONTACT)).hasSize(1);
        }

        demo.prints("serves only this machine.*demo --stay --set sip.address=");
        List<ProcessHandle> nodes = demo.handle().descendants().toList();
        demo.handle().destroy();
        demo.awaitExit(Duration.ofSeconds(40));
        assertThat(nodes).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }
}
