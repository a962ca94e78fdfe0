package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.PRIVACY;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.WARNING;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Certificates;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** What a callee, and a network outside the trust domain, may learn of a caller. */
class PrivacyIT {

    private static final List<String> LOCATION =
            List.of("Cellular-Network-Info", "P-Access-Network-Info", "P-Last-Access-Network-Info", "Geolocation");
    private static final String MMTEL = "urn:urn-7:3gpp-service.ims.icsi.mmtel";

    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    @Test
    void noHeaderThatLocatesAUserReachesAPhoneOrAnUntrustedNetwork() {
        Outgoing sent = alice.sends(MESSAGE, bob.identity(), PrivacyIT::located);
        SipRequest atPhone =
                bob.receives(MESSAGE).answers(200, PrivacyIT::located).request();
        Phone stranger = Network.peer("x", "untrusted.test", Layout.UNTRUSTED).open();
        alice.sends(MESSAGE, stranger.contact().toString(), PrivacyIT::located);
        SipRequest atStranger = stranger.receives(MESSAGE).answers(200).request();
        Phone partner = Network.peer("x", "partner.test", Layout.PARTNER).open();
        alice.sends(MESSAGE, partner.contact().toString(), PrivacyIT::located);

        assertThat(atPhone.toString() + sent.receives(200) + atStranger).doesNotContain("cell-id");
        assertThat(partner.receives(MESSAGE).answers(200).request().toString()).contains(LOCATION);
    }

    @ParameterizedTest
    @ValueSource(strings = {"header;user;critical", "session;critical", "id; user; Critical"})
    void criticalPrivacyThatCannotBeGivenWholeIsRefused(String privacy) {
        Phone stranger = Network.peer("x", "untrusted.test", Layout.UNTRUSTED).open();

        for (String target : List.of(bob.identity(), stranger.contact().toString())) {
            assertThat(alice.invites(target, Edits.header(PRIVACY, privacy))
                            .receives(500)
                            .header(WARNING))
                    .contains("Privacy failure");
        }
        bob.receivesNothingBeforeMarkerFrom(alice);
        assertThat(stranger.unreadRequests()).isEmpty();
    }

    @Test
    void criticalIdPrivacyIsGiven() {
        Call call = Call.plain(alice.invites(bob.identity(), Edits.header(PRIVACY, "id;critical")), bob);

        assertThat(call.invite().has(P_ASSERTED_IDENTITY)).isFalse();
        call.callerHangsUp();
    }

    @Test
    void headerAndUserPrivacyHideTheCallerForTheWholeCall() {
        Call call = Call.plain(
                alice.invites(
                        bob.identity(),
                        invite -> invite.with(PRIVACY, "header;user").with("Subject", alice.identity())),
                bob);
        Call.answered(call.callee().sends(INVITE), alice.receives(INVITE));
        Outgoing info = call.caller().sends(INFO);
        call.callee().receives(INFO).answers(200);
        assertThat(info.receives(200).from().uri()).hasToString(alice.identity());
        network.api().delete("/api/v1/calls/" + call.callId());
        call.callee().receives(BYE).answers(200);

        assertThat(bob.packets())
                .allSatisfy(packet -> assertThat(packet.text())
                        .doesNotContain(
                                alice.account().user(),
                                alice.account().publicIds().get(1),
                                alice.hostPort().toString()));
    }

    @Test
    void aSipsCallIsDeliveredOnlyOverTls() {
        Certificates.Tls tls = Certificates.of(network.pcscf());
        Phone caller = tls.attach(network.phone(network.subscriber("carol"))).registered();
        Phone secure = tls.attach(network.phone(network.subscriber("dave"))).registered();

        SipResponse refusal =
                caller.invites(bob.identity().replace("sip:", "sips:")).receives(480);

        assertThat(refusal.values(WARNING)).anyMatch(warning -> warning.startsWith("380 "));
        bob.receivesNothingBeforeMarkerFrom(alice);
        Call.plain(caller.invites(secure.identity().replace("sip:", "sips:")), secure)
                .callerHangsUp();
    }

    @ParameterizedTest
    @CsvSource({MMTEL + "," + MMTEL, "not-a-service,"})
    void aPreferredServiceIsAssertedIfItIsOne(String preferred, String asserted) {
        alice.invites(bob.identity(), Edits.header("P-Preferred-Service", preferred));

        SipRequest invite = bob.receives(INVITE).answers(486).request();
        assertThat(invite.header("P-Asserted-Service")).isEqualTo(asserted);
        assertThat(invite.has("P-Preferred-Service")).isFalse();
    }

    @Test
    void presenceNamesTheEntityThatWasAskedFor() {
        String asked = "sip:" + alice.account().user() + "@" + network.pcscf().hostPort();

        alice.subscribes(asked, "presence", Edits.none()).receives(200);

        assertThat(alice.receives(NOTIFY).answers(200).request().bodyText()).contains("entity=\"" + asked + "\"");
    }

    private static <M extends SipMessage<M>> M located(M message) {
        M located = message;
        for (String name : LOCATION) {
            located = located.with(name, "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010019B01");
        }
        return located;
    }
}
