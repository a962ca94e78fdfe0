package waypost.server.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.server.Installation;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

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

        List<ProcessHandle> nodes = demo.handle().descendants().toList();
        demo.handle().destroy();
        demo.awaitExit(Duration.ofSeconds(40));
        assertThat(nodes).isNotEmpty().noneMatch(ProcessHandle::isAlive);
    }
}
