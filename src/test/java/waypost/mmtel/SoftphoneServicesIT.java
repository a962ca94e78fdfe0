package waypost.mmtel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Linphone;
import waypost.testkit.tools.Tone;

class SoftphoneServicesIT {
    private static final Tone LOW = new Tone(440);
    private static final Tone HIGH = new Tone(1_000);

    @Test
    void baresipAndLinphoneDialCodesAndAWithheldCallIsForwarded() {
        Network network = Layout.ONE_NODE.network();
        Account alicesAccount = network.subscriber("alice");
        Account bobsAccount = network.subscriber("bob");
        Account carolsAccount = network.subscriber("carol");
        String carolsNumber = carolsAccount.publicIds().get(1).substring("tel:".length());
        Linphone alice = new Linphone(alicesAccount, network.pcscf(), Transport.UDP, LOW);
        Baresip bob = new Baresip(bobsAccount, network.pcscf(), Transport.UDP, HIGH);
        Baresip carol = new Baresip(carolsAccount, network.pcscf(), Transport.UDP, HIGH);

        bob.command("/dial *21*" + carolsNumber + "#");
        bob.program().prints("Call established[\\s\\S]*Forwarding of all calls is on");
        alice.command("call *31#");
        alice.program().prints("Call 1 with .* ended");
        alice.command("call *#31#");
        alice.program().prints("Message received from .*Withholding your number is on");
        alice.program().prints("Call 2 with .* ended");

        alice.command("call " + bobsAccount.uri());
        carol.hears(LOW);
        carol.command("/hangup");
        alice.program().prints("Call 3 with .* ended");
        carol.program().prints("From: \"Anonymous\"[\\s\\S]*BYE sip:[\\s\\S]*SIP/2.0 200");
        assertThat(carol.program().output()).contains("cause=302").doesNotContain(alicesAccount.user());
    }
}
