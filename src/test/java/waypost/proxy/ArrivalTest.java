package waypost.proxy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.net.Transport;
import waypost.sip.SipRequest;

class ArrivalTest {
    private final List<String> reached = new ArrayList<>();

    private Rig node(String... assignments) {
        Rig rig = new Rig(assignments);
        for (RoleName role : List.of(RoleName.PCSCF, RoleName.SCSCF)) {
            rig.node.install(role, hop -> {
                reached.add(
                        role + " " + hop.origin().kind() + " " + hop.request().header("P-Asserted-Identity"));
                hop.respond(hop.request().response(200));
            });
        }
        return rig;
    }

    private static SipRequest forTheScscf(Rig rig) {
        return Rig.invite().push("Route", rig.node.uri(RoleName.SCSCF)).with("P-Asserted-Identity", "<sip:a@b>");
    }

    @ParameterizedTest
    @CsvSource({
        "10.5.0.1,PCSCF ACCESS <sip:a@b>",
        "10.0.0.7,SCSCF NETWORK <sip:a@b>",
        "10.0.0.9,SCSCF PARTNER <sip:a@b>",
        "10.1.0.1,SCSCF UNTRUSTED null"
    })
    void theSourceDecidesTheRoleAndWhetherAnIdentityIsKept(String source, String outcome) {
        Rig rig = node(
                "peers.nodes=10.0.0.0/24", "peers.partners=p.test=10.0.0.9", "peers.untrusted=u.test=10.1.0.1:5060");
        rig.arrives(forTheScscf(rig), Transport.UDP, source);

        assertThat(reached).containsExactly(outcome);
    }

    @Test
    void aNodeThatAsksForTlsKnowsItsPeersOverTlsAlone() {
        Rig rig = node("peers.partners=p.test=10.0.0.9", "sip.tls-port=5061", "sip.transport=tls");
        rig.arrives(forTheScscf(rig), Transport.UDP, "10.0.0.9");
        rig.arrives(forTheScscf(rig), Transport.TLS, "10.0.0.9");

        assertThat(reached).containsExactly("PCSCF ACCESS <sip:a@b>", "SCSCF PARTNER <sip:a@b>");
    }

    @Test
    void aNodeWithoutAPcscfRefusesAnUnlistedSource() {
        Rig rig = new Rig();
        rig.node.install(RoleName.SCSCF, hop -> reached.add("S-CSCF"));
        rig.arrives(forTheScscf(rig));

        assertThat(reached).isEmpty();
        assertThat(rig.statuses()).containsExactly(403);
    }
}
