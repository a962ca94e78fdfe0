package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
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
import waypost.testkit.Nat;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Program;
import waypost.testkit.tools.Sipp;

/** SIPp in a network namespace, behind a router in another that masquerades it from random ports. */
class NatIT {
    @Test
    void aPhoneBehindNatIsCalledAndTheCallerHangsUp() throws IOException {
        Nat nat = Nat.create();
        Network network = Network.of(Nodes.node("nat", nat.gateway()).start());
        Phone alice =
                network.phone(network.subscriber("alice")).at(nat.gateway()).registered();
        Account bob = network.subscriber("bob");

        Sipp.finish(sipp(nat, network, bob, "register"));
        Program callee = sipp(nat, network, bob, "callee");
        callee.until(
                "listening",
                () -> Commands.output("nsenter", "-t", nat.home(), "-n", "ss", "-lun")
                        .contains(nat.inside() + ":5060"));

        Outgoing sent = Call.offerPreconditions(alice, bob.publicIds().get(0), Edits.none());
        SipResponse progress = sent.receives(183);
        assertThat(progress.address(CONTACT).uri().host()).isEqualTo(nat.inside());
        sent.dialog().pracks(progress).receives(200);
        sent.dialog()
                .sends(UPDATE, Edits.sdp(Offers.withPreconditions(alice, true, false)))
                .receives(200);
        sent.dialog().pracks(sent.receives(180)).receives(200);
        sent.isAnswered().sends(BYE).receives(200);

        Sipp.finish(callee);
        assertThat(network.api().ladder(sent.callId())).contains("registered over, " + nat.outside());
    }

    private static Program sipp(Nat nat, Network network, Account account, String scenario) throws IOException {
        Path folder = Nodes.folder("sipp-behind-nat");
        Files.writeString(
                folder.resolve("fields.csv"), "SEQUENTIAL\n" + account.user() + ";" + account.password() + "\n");
        List<String> command = new ArrayList<>(nat.behind(List.of("sipp", "-sf")));
        command.add(Sipp.benchScenario(scenario).toAbsolutePath().toString());
        String options = "%s -inf fields.csv -m 1 -i %s -bind_local -p 5060 -ci 127.0.0.1 -nostdin -key domain ims.test"
                + " -key contact_port 5060 -auth_uri ims.test -recv_timeout 30000 -trace_err";
        command.addAll(List.of(
                options.formatted(network.pcscf().hostPort(), nat.inside()).split(" ")));
        return Program.in(folder, command);
    }
}
