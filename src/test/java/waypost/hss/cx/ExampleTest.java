package waypost.hss.cx;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.app.AllSettings;
import waypost.config.Settings;
import waypost.diameter.peer.DiameterSettings;
import waypost.diameter.peer.Target;
import waypost.hss.HssSettings;
import waypost.media.rx.RxSettings;

class ExampleTest {
    @Test
    void theOpen5gsExampleLoadsAndNamesOnlyItsOwnPeers() {
        Settings example = new Settings(AllSettings.CATALOG).withFile(Path.of("conf/examples/open5gs.yaml"));

        assertThat(Stream.of(HssSettings.DIAMETER, RxSettings.PCRF)
                        .flatMap(servers -> example.get(servers).stream())
                        .map(Target::peer))
                .containsExactlyElementsOf(example.get(DiameterSettings.PEERS).stream()
                        .map(Map.Entry::getKey)
                        .toList());
    }
}
