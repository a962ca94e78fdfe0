package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.NOTIFY;
import static waypost.sip.Methods.SUBSCRIBE;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Account;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

@ParameterizedClass
@EnumSource(Layout.class)
class RegEventIT {
    private final Network net;
    private final Phone alice;

    RegEventIT(Layout layout) {
        net = layout.network();
        alice = net.registered("alice");
    }

    @Test
    void aPhoneSeesAnotherDeviceComeAndExpire() {
        Dialog watch = watch(alice);
        XmlElement first = next(watch, "active");
        assertThat(first.attribute("version")).isEqualTo("0");
        assertThat(first.children())
                .extracting(each -> each.attribute("aor"))
                .isEqualTo(alice.account().publicIds());

        Phone tablet = net.phone(alice.account()).open();
        tablet.registers(Devices.contact(tablet, Devices.instance("tablet") + ";expires=2"));

        XmlElement second = next(watch, "active");
        assertThat(second.attribute("version")).isEqualTo("1");
        assertThat(events(second)).containsExactly("active registered", "active registered");
        assertThat(second.child("registration")
                        .children()
                        .get(1)
                        .child("pub-gruu")
                        .attribute("uri"))
                .isEqualTo(alice.identity() + ";gr=urn:test:tablet");
        assertThat(events(next(watch, "active"))).containsExactly("active registered", "terminated expired");

        watch.sends(SUBSCRIBE, Edits.header("Expires", "600")).receives(200);
        assertThat(events(next(watch, "active"))).containsExactly("active registered");
        alice.registers();
        assertThat(events(next(watch, "active"))).containsExactly("active refreshed");
    }

    @ParameterizedTest
    @ValueSource(strings = {"deactivated", "rejected", "unregistered"})
    void theLastNotifySaysWhoEndedTheRegistration(String event) {
        Dialog watch = watch(alice);
        next(watch, "active");

        switch (event) {
            case "deactivated" -> Devices.deregisterByAdmin(net, alice.account());
            case "rejected" ->
                net.api().delete("/api/v1/subscribers/" + alice.account().privateId());
            default -> alice.deregisters();
        }

        XmlElement last = next(watch, "terminated");
        assertThat(events(last)).containsExactly("terminated " + event);
        assertThat(last.children())
                .extracting(each -> each.attribute("state"))
                .containsExactly("terminated", "terminated");
    }

    @RepeatedTest(5)
    void eachNotifyFollowsThe200ThatCausedIt() {
        Dialog watch = watch(alice);
        next(watch, "active");
        int before = alice.packets().size();

        alice.registers();
        next(watch, "active");
        alice.deregisters();
        next(watch, "terminated");

        assertThat(alice.packets().stream()
                        .skip(before)
                        .filter(packet -> !packet.wasSent())
                        .map(Packet::message))
                .filteredOn(message -> !message.startLine().contains("401") || message.is(NOTIFY))
                .extracting(message -> message.cseq().toString())
                .satisfies(arrived -> assertThat(arrived.stream().distinct().map(cseq -> cseq.split(" ")[1]))
                        .containsExactly("REGISTER", NOTIFY, "REGISTER", NOTIFY));
    }

    @Test
    void anIdentityThatLeavesTheSetIsReportedAsTerminated() {
        Dialog watch = watch(alice);
        next(watch, "active");
        Account account = alice.account();

        net.api().provision(new Account(account.privateId(), List.of(alice.identity()), account.secret()));

        assertThat(next(watch, "active").children())
                .extracting(each -> each.attribute("state"))
                .containsExactly("active", "terminated");
    }

    @Test
    void onlyAServerOfTheUsersCriteriaMayWatch() {
        Phone server = net.applicationServer("as");
        UnaryOperator<SipRequest> asServer =
                request -> request.with("Route", "<sip:" + net.icscf().hostPort() + ";lr>")
                        .with("P-Asserted-Identity", "<sip:" + server.hostPort() + ">");
        server.subscribes(alice.identity(), "reg", asServer).receives(403);

        Phone bob = new Profile().optional(server, Profile.method("INVITE")).registered(net, "bob");
        Outgoing subscribe = server.subscribes(bob.identity(), "reg", asServer);

        subscribe.receives(200);
        assertThat(events(next(subscribe.dialog(), "active"))).containsExactly("active registered");
    }

    @Test
    void anotherUserMayNotWatch() {
        net.registered("mallory")
                .subscribes(alice.identity(), "reg", Edits.none())
                .receives(403);
    }

    private static Dialog watch(Phone phone) {
        Outgoing subscribe = phone.subscribes(phone.identity(), "reg", Edits.none());
        subscribe.receives(200);
        return subscribe.dialog();
    }

    private static XmlElement next(Dialog watch, String state) {
        SipRequest notify = watch.receives(NOTIFY).answers(200).request();
        assertThat(notify.header("Subscription-State")).startsWith(state);
        assertThat(notify.mediaType()).isEqualTo("application/reginfo+xml");
        return XmlParser.STANDARD.parse(notify.body());
    }

    private static List<String> events(XmlElement reginfo) {
        return reginfo.child("registration").children("contact").stream()
                .map(contact -> contact.attribute("state") + " " + contact.attribute("event"))
                .toList();
    }
}
