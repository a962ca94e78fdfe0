package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.scscf.Profile.method;
import static waypost.sip.Methods.REGISTER;

import org.junit.jupiter.api.Test;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class ThirdPartyRegisterIT {
    private final Network net = Layout.ONE_NODE.network();
    private final Phone server = net.applicationServer("as");

    @Test
    void aServerHearsOfARegistrationAndOfItsExpiry() {
        String options =
                "<ServiceInfo>a &lt; b</ServiceInfo><Extension><IncludeRegisterRequest/><IncludeRegisterResponse/></Extension>";
        Phone alice = net.phone(new Profile()
                        .add(server.hostPort(), options, method(REGISTER))
                        .subscriber(net, "alice"))
                .open();

        alice.registers(Edits.header("Expires", "2"));

        SipRequest notice = server.receives(REGISTER).answers(200).request();
        assertThat(notice.to().uri()).hasToString(alice.identity());
        assertThat(notice.header("Expires")).isEqualTo("2");
        assertThat(notice.mediaType()).isEqualTo("multipart/mixed");
        assertThat(notice.bodyText())
                .contains("<service-info>a &lt; b</service-info>", "REGISTER sip:ims.test SIP/2.0", "SIP/2.0 200 OK")
                .doesNotContain("Authorization");
        assertThat(server.receives(REGISTER).answers(200).request().header("Expires"))
                .isEqualTo("0");
    }

    @Test
    void aRegistrationTypeNarrowsWhatTheServerHears() {
        Phone alice = new Profile()
                .optional(server, method(REGISTER) + "<Extension><RegistrationType>2</RegistrationType></Extension>")
                .registered(net, "alice");
        alice.registers();

        alice.deregisters();

        assertThat(server.receives(REGISTER).answers(200).request().header("Expires"))
                .isEqualTo("0");
    }

    @Test
    void aRequiredServersFailureEndsTheRegistration() {
        Phone alice = new Profile().required(server, method(REGISTER)).registered(net, "alice");

        server.receives(REGISTER).answers(500);

        assertThat(server.receives(REGISTER).answers(200).request().header("Expires"))
                .isEqualTo("0");
        net.registered("bob").invites(alice).receives(480);
    }
}
