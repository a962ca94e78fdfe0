package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Program;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Linphone;
import waypost.testkit.tools.Sipp;
import waypost.testkit.tools.Tone;

class RealPhonesIT {
    private static final Tone LOW = new Tone(440);
    private static final Tone HIGH = new Tone(1_000);

    @ParameterizedTest
    @EnumSource(Layout.class)
    void sippCompletesThePreconditionCall(Layout layout) {
        Network network = layout.network();
        Account alice = network.subscriber("alice");
        Account bob = network.subscriber("bob");
        Sipp caller = new Sipp(network.pcscf());
        Sipp callee = new Sipp(network.pcscf());
        caller.registers(alice);
        callee.registers(bob);

        Program answering = callee.listen(Sipp.benchScenario("callee"));
        String report =
                caller.run(Sipp.benchScenario("caller"), List.of(alice.user(), alice.password(), bob.privateId()));

        assertThat(List.of(report, Sipp.finish(answering)))
                .allSatisfy(text -> assertThat(text).containsPattern("Successful call .*\\| +1\\b"));
    }

    @Test
    void twoBaresipsHearEachOthersTone() {
        Network network = Layout.ONE_NODE.network();
        Account bobsAccount = network.subscriber("bob");
        Baresip alice = new Baresip(network.subscriber("alice"), network.pcscf(), Transport.UDP, LOW);
        Baresip bob = new Baresip(bobsAccount, network.pcscf(), Transport.UDP, HIGH);

        alice.command("/dial " + bobsAccount.uri());
        alice.hears(HIGH);
        bob.hears(LOW);

        alice.command("/hangup");
        bob.program().prints("BYE sip:");
    }

    @ParameterizedTest
    @EnumSource(Transport.class)
    void linphoneAndBaresipCallEachOtherWithGruuOn(Transport transport) {
        Network network = Layout.ONE_NODE.network();
        Account alicesAccount = network.subscriber("alice");
        Account bobsAccount = network.subscriber("bob");
        Linphone alice = new Linphone(alicesAccount, network.pcscf(), transport, LOW);
        Baresip bob = new Baresip(bobsAccount, network.pcscf(), transport, HIGH);

        alice.command("call " + bobsAccount.uri());
        bob.program().prints("Via: SIP/2.0/" + transport + "[\\s\\S]*Contact: <" + alicesAccount.uri() + ";gr=");
        bob.hears(LOW);
        bob.command("/hangup");
        alice.program().prints("Call 1 with .* ended");

        bob.command("/dial " + alicesAccount.uri());
        alice.program().prints("Media streams established .* for call 2");
        bob.program().prints("ACK " + alicesAccount.uri() + ";gr=");
        alice.command("terminate");
        bob.program().prints("BYE sip:");
    }
}
