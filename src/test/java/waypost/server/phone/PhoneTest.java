package waypost.server.phone;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.SUBSCRIBE;

import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.sip.HeaderNames;
import waypost.testkit.Network;

/** Phones that talk straight to each other, so that the flow tests can rely on them. */
class PhoneTest {
    private final Phone alice = Network.peer("alice", "ims.test", "127.0.0.1").open();
    private final Phone bob = Network.peer("bob", "ims.test", "127.0.0.1").open();
    private final String bobsAddress = bob.contact().toString();

    @AfterEach
    void close() {
        alice.close();
        bob.close();
    }

    @Test
    void completesThePreconditionCallThroughLossAndDuplicates() {
        Loss loss = new Loss(3, 0.15, 0.3);
        alice.suffers(loss);
        Call.withPreconditions(alice, Call.offerPreconditions(alice, bobsAddress, Edits.none()), bob)
                .calleeHangsUp();

        assertThat(loss.drops()).isPositive();
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void cancelsThroughAProxyOverTcp() {
        Phone proxy = Network.peer("as", "ims.test", "127.0.0.1").open();
        Outgoing sent = alice.invites(
                bobsAddress + ";transport=tcp",
                invite -> invite.push(HeaderNames.ROUTE, proxy.contact().withParam("lr", null)));
        Outgoing onward = proxy.receives(INVITE).proxies();
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.receives(180);
        sent.cancels();
        proxy.receives(CANCEL).answers(200);
        onward.cancels();
        bob.receives(CANCEL).answers(200);
        invite.answers(487).receivesAck();
        alice.receives(487);

        assertThat(invite.transport()).isEqualTo(Transport.TCP);
    }

    @Test
    void aNotifyThatOvertakesThe200FormsTheDialog() {
        alice.subscribes(bobsAddress, "presence", Edits.none());
        Incoming subscribe = bob.receives(SUBSCRIBE);
        subscribe.dialog().sends(NOTIFY);
        alice.receives(NOTIFY).answers(200).dialog().sends(SUBSCRIBE);

        assertThat(subscribe.dialog().receives(SUBSCRIBE).request().cseq().number())
                .isEqualTo(2);
    }

    @Test
    void aFailedStepSaysWhatCameInstead() {
        Outgoing message = alice.messages(bobsAddress, "hello");
        bob.receives(MESSAGE).answers(403);

        assertThatThrownBy(() -> message.receives(200)).hasMessageContaining("403 Forbidden");
        assertThatThrownBy(() -> bob.waitsAtMost(Duration.ZERO).receives(BYE)).hasMessageContaining("<-- MESSAGE");
    }
}
