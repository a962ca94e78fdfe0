package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;

import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Incoming;
import waypost.server.phone.Phone;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Jami;

/** A client on PJSIP. It has no sound device here, so its calls carry no media. */
class PjsipIT {

    private final Network network = Layout.ONE_NODE.network();

    @Test
    void itRegistersCallsAndIsCalled() {
        Phone bob = network.registered("bob");
        Account account = network.subscriber("alice");
        Jami alice = new Jami(account, network.pcscf());

        String call = alice.dials(
                "sip:" + bob.account().user() + "@" + network.pcscf().hostPort());
        Incoming invite = bob.receives(INVITE).answers(200);
        invite.receivesAck();
        assertThat(invite.request().header(P_ASSERTED_IDENTITY)).contains(account.user());
        alice.hangsUp(call);
        invite.dialog().receives(BYE).answers(200);

        bob.invites(account.uri().toString()).isAnswered().sends(BYE).receives(200);
    }
}
