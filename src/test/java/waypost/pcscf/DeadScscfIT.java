package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.OPTIONS;
import static waypost.sip.Methods.REGISTER;

import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node that is only a P-CSCF, with the test as its own network's I-CSCF and S-CSCF. */
class DeadScscfIT {
    @Test
    void aSlowCalleeIsWaitedForButADeadScscfIsReplaced() {
        Phone icscf = Network.peer("icscf", "ims.test", "127.9.2.1").open();
        Phone scscf = Network.peer("scscf", "ims.test", "127.9.2.1").open();
        NodeProcess node = Nodes.node("dead-scscf")
                .set("roles", "pcscf")
                .set("peers.nodes", "127.9.2.1")
                .set("routing.routes", "ims.test=" + icscf.hostPort())
                .start();
        Phone alice = Network.of(node).phone(Account.of("alice", "ims.test")).open();
        alice.sends(alice.registration().request());
        icscf.receives(REGISTER)
                .answers(
                        200,
                        ok -> ok.with(CONTACT, alice.contact().bracketed())
                                .with(SERVICE_ROUTE, "<sip:scscf@" + scscf.hostPort() + ";lr;orig>"));
        alice.receives(200);

        Outgoing slow = alice.messages("sip:bob@ims.test", "slow");
        scscf.receives(OPTIONS).answers(200);
        scscf.receives(MESSAGE).answers(200);
        slow.receives(200);

        scscf.close();
        Outgoing rerouted = alice.messages("sip:bob@ims.test", "rerouted");
        SipRequest arrived = icscf.receives(MESSAGE).answers(200).request();
        assertThat(arrived.bodyText()).isEqualTo("rerouted");
        assertThat(arrived.values(ROUTE)).containsExactly("<sip:icscf@ims.test;lr;orig>");
        rerouted.receives(200);
    }
}
