package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.scscf.Devices.instance;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Transport;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Network;

class DeliveryIT {
    private final Network net = StrictNode.network();
    private final Phone alice = net.registered("alice");
    private final Account bob = net.subscriber("bob");

    @ParameterizedTest
    @ValueSource(strings = {"pub-gruu", "temp-gruu"})
    void aGruuReachesOneDeviceAndServesAsItsRemoteTarget(String kind) {
        Phone desk = Devices.registered(net, bob, instance("desk"));
        Phone mobile = net.phone(bob).open();
        Uri contact = mobile.contact();
        String gruu = Devices.granted(mobile.registers(Devices.contact(mobile, instance("mobile"))), mobile, kind);
        mobile.usesContact(Uri.parse(gruu));

        Call call = Call.plain(alice.invites(gruu), mobile);

        assertThat(gruu.contains(bob.user())).isEqualTo("pub-gruu".equals(kind));
        assertThat(call.caller().remoteTarget()).hasToString(gruu);
        assertThat(call.callerHangsUp().uri()).isEqualTo(contact);
        desk.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aGoneDevicesPublicGruuGets480AndItsTemporaryOne404() {
        Devices.registered(net, bob, instance("desk"));
        Phone mobile = net.phone(bob).open();
        SipResponse ok = mobile.registers(Devices.contact(mobile, instance("mobile")));
        mobile.registers(Devices.contact(mobile, instance("mobile") + ";expires=0"));

        alice.invites(Devices.granted(ok, mobile, "pub-gruu")).receives(480);
        alice.invites(Devices.granted(ok, mobile, "temp-gruu")).receives(404);
        alice.invites("sip:tgruu.bm90IG91cnMgYXQgYWxsLCBub3QgYXQgYWxs@ims.test;gr")
                .receives(404);
    }

    @Test
    void callerPreferencesPickTheDevice() {
        Phone voice = Devices.registered(net, bob, ";audio;video=\"FALSE\"");
        Phone camera = Devices.registered(net, bob, ";audio;video");

        alice.invites(bob.uri().toString(), Edits.header("Accept-Contact", "*;automata;require;explicit"))
                .receives(480);
        Call.plain(alice.invites(bob.uri().toString(), Edits.header("Accept-Contact", "*;video;require")), camera)
                .callerHangsUp();

        voice.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aLowerQRingsOnlyAfterTheHigherHasFailed() {
        Phone first = Devices.registered(net, bob, ";q=0.9");
        Phone second = Devices.registered(net, bob, ";q=0.1");
        Outgoing invite = alice.invites(bob.uri().toString());
        Incoming ringing = first.receives(INVITE).answers(180);
        invite.receives(180);
        assertThat(second.unreadRequests()).isEmpty();

        ringing.answers(486);

        Call.plain(invite, second).callerHangsUp();
    }

    @Test
    void theLimitOnForksLeavesOutTheOldestDevice() {
        Phone oldest = net.phone(bob).registered();
        List<Phone> newer = List.of(net.phone(bob).registered(), net.phone(bob).registered());

        Outgoing invite = alice.invites(bob.uri().toString());
        newer.forEach(phone -> phone.receives(INVITE).answers(486));

        invite.receives(486);
        assertThat(oldest.unreadRequests()).isEmpty();
    }

    @Test
    void aDeadFlowFailsOverToTheDevicesOtherFlowAndTheLastOneGives480() {
        Phone older = net.phone(bob).over(Transport.TCP).open();
        Phone newer = net.phone(bob).over(Transport.TCP).open();
        older.registers(Devices.contact(older, instance("bob") + ";reg-id=1"));
        SipResponse ok = newer.registers(Devices.contact(newer, instance("bob") + ";reg-id=2"));
        assertThat(ok.values("Require")).contains("outbound");
        assertThat(ok.values("Contact")).hasSize(2);
        Call.plain(alice.invites(newer), newer).callerHangsUp();
        assertThat(older.unreadRequests()).isEmpty();

        newer.disconnects();
        Call.plain(alice.invites(newer), older).callerHangsUp();

        older.disconnects();
        alice.invites(newer).receives(480);
    }

    @Test
    void everyFormOfANumberMeetsTheSameCriteriaAndReachesTheSameUser() {
        String line = bob.publicIds().get(1).substring("tel:+1212555".length());
        Phone callee = net.phone(bob).registered();
        Phone server = net.applicationServer("as");
        Phone caller = new Profile()
                .required(server, "<RequestURI>^tel:\\+1212555" + line + "$</RequestURI>")
                .registered(net, "caller");

        for (String form : List.of(
                "tel:+1212555#",
                "tel:1212555#",
                "tel:+1-(212)-555.#",
                "tel:555#;phone-context=+1212",
                "tel:212555#;phone-context=ims.test",
                "sip:%2B1212555#@IMS.test;user=phone",
                "sip:555#@ims.test")) {
            String dialled = form.replace("#", line);
            Outgoing message = caller.messages(dialled, "hello");
            server.receives(MESSAGE).proxies();
            Incoming arrived = callee.receives(MESSAGE).answers(200);
            message.receives(200);
            assertThat(arrived.request().header("P-Called-Party-ID")).isEqualTo("<" + dialled + ">");
        }
    }

    @Test
    void aBarredIdentityCannotBeCalled() {
        net.api().provision(bob, Map.of("barredIds", List.of(bob.publicIds().get(1))));

        SipResponse ok = net.phone(bob).open().registers();

        assertThat(ok.values("P-Associated-URI")).containsExactly(bob.uri().bracketed());
        alice.invites(bob.publicIds().get(1)).receives(404);
    }

    @Test
    void removingASubscriberEndsTheirCall() {
        Call call = alice.calls(net.phone(bob).registered());

        net.api().delete("/api/v1/subscribers/" + bob.privateId());

        assertThat(call.caller().receives(BYE).answers(200).request().header("Reason"))
                .contains("removed");
        call.callee().receives(BYE).answers(200);
        alice.invites(bob.uri().toString()).receives(404);
    }

    @Test
    void deregisteringASubscriberEndsTheirCall() {
        Call call = alice.calls(net.phone(bob).registered());

        Devices.deregisterByAdmin(net, alice.account());

        call.caller().receives(BYE).answers(200);
        call.callee().receives(BYE).answers(200);
        alice.invites(bob.uri().toString()).receives(403);
    }
}
