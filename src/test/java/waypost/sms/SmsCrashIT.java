package waypost.sms;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sms.Handset.address;
import static waypost.sms.Handset.ucs2;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Postgres;

class SmsCrashIT {

    @Test
    void whatWasAcknowledgedSurvivesKillAndWhatWasDeliveredIsNotSentAgain() {
        NodeProcess node =
                Nodes.node("sms-crash").set("sms.max-per-recipient", 3).start();
        Network network = Network.of(node);
        Handset anna = Handset.registered(network, "anna");
        Handset ben = Handset.registered(network, "ben");
        Handset absent = Handset.switchedOff(network, "absent");
        anna.texts(ben.number(), "delivered");
        ben.receives().isAcknowledged();
        anna.texts(ben.number(), "under way");
        ben.receives();
        List.of("one", "two", "three").forEach(text -> anna.texts(absent.number(), text));
        assertThat(anna.submits("01", address(absent.number()), ucs2("four"))).endsWith("012A");

        node.kill();
        node.start();

        absent.registers();
        List.of("one", "two", "three")
                .forEach(text -> absent.receives().holds(text).isAcknowledged());
        ben.receives().holds("under way").isAcknowledged();
        new Fates(node.api()).become(ben.number(), "attempts", "2", "1");
        assertThat(new Fates(node.api()).send("", ben.number(), "x".repeat(500)).statusCode())
                .isEqualTo(429);
        Tshark.decodesEveryPdu();
    }

    @Test
    void ofTwoNodesOneSendsEachMessageAndTheOtherGoesOnUntilTheDatabaseFails() {
        NodeProcess first = Nodes.node("sms-first");
        NodeProcess second = Nodes.node("sms-second");
        Postgres postgres = Postgres.start();
        String database = postgres.newDatabase();
        for (NodeProcess node : List.of(first, second)) {
            node.set("database.url", database)
                    .set("keys.secrets", Nodes.SECRET)
                    .set("peers.nodes", Nodes.addresses(first, second))
                    .set("sms.report-timeout", "4s")
                    .set("sms.retry", "1s");
        }
        NodeProcess.startAll(first, second);
        Handset anna = Handset.registered(Network.of(first), "anna");
        Handset carl = Handset.registered(Network.of(second), "carl");
        Handset ben = Handset.registered(Network.of(second), "ben");

        // Each node takes submissions for the one queue, and polls it.
        IntStream.range(0, 10).forEach(i -> (i % 2 == 0 ? anna : carl).texts(ben.number(), "no. " + i));
        IntStream.range(0, 10).forEach(i -> ben.receives().holds("no. " + i).isAcknowledged());
        assertThat(new Fates(first.api()).of(ben.number()).findValuesAsText("attempts"))
                .hasSize(10)
                .containsOnly("1");

        anna.texts(ben.number(), "last");
        ben.receives();
        first.kill();
        ben.receives().holds("last").isAcknowledged();
        assertThat(ben.phone().unreadRequests()).isEmpty();

        postgres.stop();
        assertThat(carl.submits("01", address(ben.number()), ucs2("not stored")))
                .endsWith("0129");
    }
}
