package waypost.icscf;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.hss.Capabilities;
import waypost.hss.Subscription;
import waypost.media.MediaRules;
import waypost.sip.Uri;

class ServerPoolTest {
    private static final Server PLAIN = Server.parse("10.0.0.1");
    private static final Server RICH = Server.parse("10.0.0.2:5060;capabilities=1+2");

    private final ServerPool pool = new ServerPool(List.of(PLAIN, RICH), null, Clock.systemUTC());

    @Test
    void equalServersShareTheUsers() {
        long onPlain = IntStream.range(0, 1000)
                .filter(i -> pool.candidates(user("user" + i, Capabilities.NONE), null)
                        .get(0)
                        .equals(PLAIN.uri()))
                .count();

        assertThat(onPlain).isBetween(400L, 600L);
    }

    @Test
    void mandatoryCapabilitiesFilterAndOptionalOnesRank() {
        assertThat(pool.candidates(user("a", new Capabilities(List.of(1), List.of())), null))
                .containsExactly(RICH.uri());
        assertThat(pool.candidates(user("a", new Capabilities(List.of(), List.of(2, 9))), null))
                .containsExactly(RICH.uri(), PLAIN.uri());
    }

    @Test
    void theAssignedServerComesFirstUntilItIsSilent() {
        Subscription user = user("a", new Capabilities(List.of(), List.of(2)));
        Uri assigned = Uri.parse("sip:scscf@10.0.0.1:5060;lr");
        assertThat(pool.candidates(user, assigned.toString())).containsExactly(assigned, RICH.uri());

        pool.markSilent(assigned);

        assertThat(pool.candidates(user, assigned.toString())).containsExactly(RICH.uri(), assigned);
    }

    private static Subscription user(String privateId, Capabilities capabilities) {
        return new Subscription(privateId, List.of(), false, MediaRules.NONE, capabilities, false, null);
    }
}
