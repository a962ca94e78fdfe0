package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.SUPPORTED;
import static waypost.sip.HeaderNames.WARNING;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** Everything for a phone goes down the flow that it registered on (RFC 5626). */
class FlowsIT {
    private static final String INSTANCE = ";+sip.instance=\"<urn:uuid:00000000-0000-1000-8000-0123456789ab>\"";

    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Account account = network.subscriber("bob");

    @ParameterizedTest
    @EnumSource(names = {"UDP", "TCP"})
    void aPhoneIsReachedWhateverItsContactSays(Transport transport) {
        Phone bob = network.phone(account).over(transport).open().usesContact(Uri.parse("sip:bob@127.0.0.1:9"));
        bob.registers();

        alice.calls(bob).callerHangsUp();
        bob.calls(alice).calleeHangsUp();
        assertThat(bob.packets())
                .extracting(Packet::remote)
                .containsOnly(network.pcscf().sip());
    }

    @Test
    void aClosedConnectionGives480() {
        Phone bob = network.phone(account).over(Transport.TCP).registered();
        bob.disconnects();

        assertThat(alice.invites(bob).receivesFinal().status()).isEqualTo(480);
    }

    @Test
    void aReInviteThatMeetsAClosedConnectionGets480() {
        Phone bob = network.phone(account).over(Transport.TCP).registered();
        Call call = alice.calls(bob);
        bob.disconnects();

        call.caller().sends(INVITE).receives(480);
    }

    @Test
    void aNewPushTokenReplacesTheOldAndThePhoneIsStillServed() {
        Phone bob = network.phone(account).open();
        String old = bob.contact().withParam("pn-prid", "old").bracketed();
        String fresh = bob.contact().withParam("pn-prid", "new").bracketed();
        bob.registers(Edits.header(CONTACT, old));

        bob.registers(Edits.header(CONTACT, fresh + ", " + old + ";expires=0"));
        bob.registers(Edits.header(CONTACT, old + ";expires=0"));

        bob.calls(alice).callerHangsUp();
        assertThat(alice.calls(bob).invite().uri().param("pn-prid")).isEqualTo("new");
    }

    @Test
    void anEmergencyRegistrationLeavesTheOrdinaryOneAndServesNoOrdinaryRequest() {
        Phone bob = network.phone(account).open();
        Phone sos = network.phone(account).open();
        bob.registers(Edits.header(CONTACT, bob.contact().bracketed() + INSTANCE));
        sos.registers(Edits.header(CONTACT, sos.contact().withParam("sos", null).bracketed() + INSTANCE));

        assertThat(sos.invites(alice).receives(403).header(WARNING)).contains("Emergency only");
        bob.calls(alice).callerHangsUp();
        alice.calls(bob).callerHangsUp();
    }

    @Test
    void aSimsOldFlowIsForgottenOnceItRegistersANewContact() {
        Account sim = network.api().provision(network.newAccount("sim").withSim("1a".repeat(16), "2b".repeat(16)));
        Phone before = network.phone(sim).registered();
        Phone after = network.phone(sim).registered();

        after.calls(alice).callerHangsUp();
        before.invites(alice).receives(403);
    }

    @Test
    void aDeadFlowFailsOverToTheSameDevicesOtherFlow() {
        Phone spare = network.phone(account).over(Transport.TCP).open();
        Phone newest = network.phone(account).over(Transport.TCP).open();
        spare.registers(outbound(spare, 1));
        assertThat(newest.registers(outbound(newest, 2)).header(PATH)).contains(";ob");
        newest.disconnects();

        alice.calls(spare).callerHangsUp();
    }

    @Test
    void aCallFollowsAPhoneThatRegistersAgainOverANewConnection() {
        Phone bob = network.phone(account).over(Transport.TCP).open();
        bob.registers(outbound(bob, 1));
        Call call = alice.calls(bob);
        bob.disconnects();

        call.callee().sends(INFO).receives(403);
        bob.registers(outbound(bob, 1));
        Call.answered(call.callee().sends(INVITE), call.caller().receives(INVITE));
        call.callerHangsUp();
    }

    @Test
    void aPhoneThatChangesItsContactKeepsItsCall() {
        Phone bob = network.phone(account).registered();
        Call call = alice.calls(bob);
        bob.registers(Edits.header(
                CONTACT, "<sip:moved@127.0.0.1:9>, " + bob.contact().bracketed() + ";expires=0"));

        call.callerHangsUp();
        alice.calls(bob).calleeHangsUp();
    }

    @Test
    void contactsOfOneRegisterAreRemovedOneByOne() {
        Phone bob = network.phone(account).open();
        bob.registers(Edits.header(CONTACT, "<sip:first@127.0.0.1:9>, <sip:second@127.0.0.1:9>"));
        bob.registers(Edits.header(CONTACT, "<sip:first@127.0.0.1:9>;expires=0"));

        alice.messages(bob.identity(), "still there?");
        assertThat(bob.receives(MESSAGE).answers(200).request().uri().user()).isEqualTo("second");
        bob.registers(Edits.header(CONTACT, "<sip:second@127.0.0.1:9>;expires=0"));
        bob.messages(alice.identity(), "gone").receives(403);
    }

    private static UnaryOperator<SipRequest> outbound(Phone phone, int regId) {
        return register -> register.with(SUPPORTED, "path, outbound")
                .with(CONTACT, phone.contact().bracketed() + INSTANCE + ";reg-id=" + regId);
    }
}
