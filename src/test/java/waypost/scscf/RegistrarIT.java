package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.server.phone.Account;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.server.phone.Registration;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

class RegistrarIT {
    private final Network net = StrictNode.network();
    private final Account carol = net.subscriber("carol");
    private final Phone phone = net.phone(carol).open();

    @Test
    void aLateAnswerGetsAStaleChallenge() {
        Registration registration = phone.registration();
        SipRequest first = registration.request();
        SipResponse challenge = registration.send(first);
        Instant expired = Instant.now().plusMillis(3100);
        await().until(() -> Instant.now().isAfter(expired));

        SipResponse again = registration.send(registration.answering(first, challenge));

        assertThat(again.header("WWW-Authenticate")).contains("stale=true");
        assertThat(registration.send(registration.answering(first, again)).status())
                .isEqualTo(200);
    }

    @Test
    void anAnswerWithoutQopIsGoodOnce() {
        Registration registration = phone.registration();
        SipRequest first = registration.request();
        SipResponse challenge = registration.send(first);
        SipResponse withoutQop = challenge.with(
                "WWW-Authenticate", challenge.header("WWW-Authenticate").replace(", qop=\"auth\"", ""));
        SipRequest answer = registration.answering(first, withoutQop);

        assertThat(answer.header("Authorization")).doesNotContain("qop", " nc=");
        assertThat(registration.send(answer).status()).isEqualTo(200);
        assertThat(registration.send(registration.answering(first, withoutQop)).status())
                .isEqualTo(401);
    }

    @Test
    void aPhoneThatCannotBearSha256IsOfferedMd5Alone() {
        SipResponse challenge =
                phone.registration().send(phone.registration().request().with("User-Agent", "baresip v1.0.0"));

        assertThat(challenge.headers("WWW-Authenticate"))
                .singleElement()
                .asString()
                .contains("algorithm=MD5");
    }

    @Test
    void aHandsetsExpiryIsCutAndItsFeatureTagsAreKept() {
        String tag = ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel\";+g.3gpp.smsip";

        SipResponse ok = phone.registers(Devices.contact(phone, tag + ";expires=600000"));

        assertThat(ok.header("Contact")).endsWith(tag + ";expires=7200");
    }

    @Test
    void aContactBeyondTheLimitIsRefusedAndTheOthersStay() {
        phone.registers();
        net.phone(carol).registered();
        net.phone(carol).registered();

        SipResponse refused = net.phone(carol).open().registration().attempt(Edits.none());

        assertThat(refused.status()).isEqualTo(403);
        assertThat(refused.header("Warning")).contains("Too many contacts");
        assertThat(phone.registers().values("Contact")).hasSize(3);
    }

    @Test
    void anInstanceThatMovesReplacesItsContact() {
        Devices.registered(net, carol, Devices.instance("a"));

        SipResponse ok = phone.registers(Devices.contact(phone, Devices.instance("a")));

        assertThat(ok.addresses("Contact")).extracting(NameAddress::uri).containsExactly(phone.contact());
    }

    @Test
    void guessingIsStoppedAtItsSourceAlone() {
        Phone guesser =
                net.phone(carol.withPassword("guess")).at(Nodes.newAddress()).open();
        assertThat(guesser.registration().attempt(Edits.none()).header("Warning"))
                .contains("Wrong password");
        assertThat(guesser.registration().attempt(Edits.none()).header("Warning"))
                .contains("Wrong password");

        SipResponse throttled =
                guesser.registration().send(guesser.registration().request());

        assertThat(throttled.status()).isEqualTo(403);
        assertThat(Integer.parseInt(throttled.header("Retry-After"))).isBetween(1, 61);
        assertThat(phone.registration().attempt(Edits.none()).status()).isEqualTo(200);
    }

    @ParameterizedTest
    @CsvSource({
        "Contact, *, 400",
        "Contact, <mailto:carol@ims.test>, 400",
        "Expires, soon, 400",
        "Require, teleport, 420"
    })
    void aRegisterThatCannotBeMetIsRefused(String header, String value, int status) {
        assertThat(phone.registration().attempt(Edits.header(header, value)).status())
                .isEqualTo(status);
    }

    @ParameterizedTest
    @CsvSource({
        "127.9.0.2, partner.test, 401",
        "127.9.0.2, ims.test, 403",
        "127.9.0.2, elsewhere.test, 403",
        "127.9.0.3, partner.test, 403",
        "127.9.0.1, ims.test, 403"
    })
    void onlyAPartnersOwnPcscfMayRelayARegister(String source, String claimed, int status) {
        Network home = Layout.ONE_NODE.network();
        Phone visited = Network.peer(home.subscriber("roamer").user(), home.domain(), source)
                .through(home.icscf().sip())
                .open();

        SipRequest register = visited.registration().request().with("P-Visited-Network-ID", claimed);

        assertThat(visited.registration().send(register).status()).isEqualTo(status);
    }
}
