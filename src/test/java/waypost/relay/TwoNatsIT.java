package waypost.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.testkit.Nat;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.tools.Baresip;
import waypost.testkit.tools.Rtpengine;
import waypost.testkit.tools.Tone;

/** Two baresips, each behind a router that masquerades it. */
class TwoNatsIT {

    private static final Tone LOW = new Tone(440);
    private static final Tone HIGH = new Tone(1_000);

    @Test
    void theyHearEachOtherAndTheTraceCountsPacketsAndLoss() {
        Nat first = Nat.create();
        Nat second = Nat.create();
        Rtpengine relay = new Rtpengine(first.gateway());
        NodeProcess node = Nodes.node("two-nats", first.gateway())
                .set("media.relay", relay.control())
                .start();
        Network network = Network.of(node);
        Account bobs = network.subscriber("bob");
        Baresip alice = new Baresip(network.subscriber("alice"), node, first, LOW);
        Baresip bob = new Baresip(bobs, node, second, HIGH);

        alice.command("/dial " + bobs.uri());
        String callId =
                bob.program().prints("INVITE sip:[\\s\\S]*?Call-ID: (\\S+)").group(1);
        alice.hears(HIGH);
        bob.hears(LOW);
        await().atMost(Duration.ofSeconds(60)).until(() -> relay.hasMeasuredLossOf(callId));
        alice.command("/hangup");

        relay.frees(callId);
        JsonNode trace = node.api().trace(callId);
        assertThat(trace.toString())
                .containsPattern(
                        "whole call the relay got \\d+ packets \\(\\d+% lost\\) from \\S+ and \\d+ packets \\(\\d+% lost");
        assertThat(trace.findValue("headline").asText())
                .contains("who answered")
                .doesNotContain("no sound");
    }
}
