package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Phone;
import waypost.server.phone.Registration;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.tools.Sipp;

class AkaIT {
    // SIPp takes OP rather than OPc, and a K without the bytes 00, 0a and 5b.
    private static final String K = "41424344454647484950515253545556";
    private static final String OP = "6162636465666768696a6b6c6d6e6f70";

    private final Network net = Layout.ONE_NODE.network();

    @Test
    void sippRegistersByAka() {
        Account sim = net.newAccount("sim");
        net.api().put("/api/v1/subscribers/" + sim.privateId(), Map.of("publicIds", sim.publicIds(), "k", K, "op", OP));

        new Sipp(net.pcscf()).run(Path.of("src/test/resources/sipp/register-aka.xml"), List.of(sim.user()));

        assertThat(net.api().get("/api/v1/registrations?q=" + sim.user()).toString())
                .contains(sim.privateId());
    }

    @Test
    void aSimThatIsAheadResynchronisesAndNeverSeesTheKeys() {
        Phone handset = net.phone(net.api().provision(net.newAccount("sim").withSim(K, OP)))
                .open();
        Registration registration = handset.registration();
        registration.sim().hasSeen(1L << 40);
        SipRequest first = registration.request();

        SipResponse challenge = registration.send(first);
        SipRequest refusal = registration.answering(first, challenge);
        SipResponse fresh = registration.send(refusal);
        SipRequest answer = registration.answering(first, fresh);

        assertThat(challenge.header("WWW-Authenticate")).contains("AKAv1-MD5").doesNotContain("ck=", "ik=");
        assertThat(refusal.header("Authorization")).contains("auts=");
        assertThat(registration.send(answer).status()).isEqualTo(200);
        assertThat(registration
                        .send(registration.request().with("Authorization", answer.header("Authorization")))
                        .status())
                .as("a replayed answer")
                .isEqualTo(401);
    }

    @Test
    void aWrongResIsRefused() {
        Registration registration = net.phone(
                        net.api().provision(net.newAccount("sim").withSim(K, OP)))
                .open()
                .registration();
        SipRequest first = registration.request();
        SipRequest answer = registration.answering(first, registration.send(first));

        String forged = answer.header("Authorization").replaceAll("response=\"\\w+\"", "response=\"" + K + "\"");

        assertThat(registration.send(answer.with("Authorization", forged)).status())
                .isEqualTo(403);
    }

    @Test
    void aPartnersPcscfGetsTheKeysAndItsProtectedRemovalNeedsNoChallenge() {
        Account sim = net.api().provision(net.newAccount("sim").withSim(K, OP));
        Registration visited = net.phone(sim)
                .at(Layout.PARTNER)
                .through(net.icscf().sip())
                .open()
                .registration();
        SipRequest first = visited.request();
        SipResponse challenge = visited.send(first);
        assertThat(visited.send(visited.answering(first, challenge)).status()).isEqualTo(200);
        String overIpsec = first.header("Authorization") + ", integrity-protected=\"yes\"";

        assertThat(challenge.header("WWW-Authenticate"))
                .containsPattern("ck=\"\\p{XDigit}{32}\", ik=\"\\p{XDigit}{32}\"");
        assertThat(visited.send(visited.request().with("Authorization", overIpsec))
                        .status())
                .isEqualTo(401);
        SipResponse removed =
                visited.send(visited.request().with("Authorization", overIpsec).with("Expires", "0"));
        assertThat(removed.status()).isEqualTo(200);
        assertThat(removed.has("Contact")).isFalse();
    }

    @Test
    void aPhoneCannotCallItsOwnRegisterProtected() {
        Phone handset = net.phone(net.api().provision(net.newAccount("sim").withSim(K, OP)))
                .registered();
        SipRequest removal = handset.registration().request().with("Expires", "0");

        String claim = removal.header("Authorization") + ", integrity-protected=\"yes\"";

        assertThat(handset.registration()
                        .send(removal.with("Authorization", claim))
                        .status())
                .isEqualTo(401);
    }
}
