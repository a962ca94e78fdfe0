package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** What the manual tells users to paste must work. */
class ManualIT {
    private final Network network = Layout.ONE_NODE.network();

    private static String example(String root) throws IOException {
        Matcher block = Pattern.compile("(?s)```xml\n(<" + root + ".*?)```")
                .matcher(Files.readString(Path.of("docs", "presence.md")));
        assertThat(block.find()).isTrue();
        return block.group(1);
    }

    @Test
    void itsFilterCriteriaCarryTheWatcherInfoFlow() throws IOException {
        String criteria = example("InitialFilterCriteria")
                .replace("192.0.2.20:5060", "presence@" + network.presence().hostPort());
        Function<String, Client> client = name ->
                new Client(network.phone(network.api().provision(network.newAccount(name), Map.of("ifc", criteria)))
                        .registered());

        new WatcherInfoFlow(client.apply("alice"), client.apply("bob"), client.apply("carol"), network.api()).holds();
    }

    @Test
    void itsRulesShowWhoIsOnlineAndNoMore() throws IOException {
        Client alice = new Client(network.registered("alice"));
        XcapClient.of(alice.phone().account(), network.presence()).putRules(example("ruleset"));
        alice.publishes("open", "private");

        assertThat(new Client(network.registered("bob")).watches(alice).sees())
                .contains("open")
                .doesNotContain("private", "busy");
    }
}
