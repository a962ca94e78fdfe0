package waypost.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.app.AllSettings;
import waypost.net.Addresses;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.proxy.Source;

class SettingsTest {
    private final Settings defaults = new Settings(AllSettings.CATALOG);

    @TempDir
    Path folder;

    private Settings file(byte[] bytes) throws IOException {
        return defaults.withFile(Files.write(folder.resolve("node.yaml"), bytes));
    }

    private Settings file(String yaml) throws IOException {
        return file(yaml.getBytes(UTF_8));
    }

    @Test
    void theReferenceFileListsEverySettingAndChangesNoDefault() throws IOException {
        Path reference = Path.of("conf/waypost.yaml");
        Settings loaded = defaults.withFile(reference);

        assertThat(Files.readString(reference))
                .as("run: bin/waypost settings > conf/waypost.yaml")
                .isEqualTo(ReferenceFile.of(AllSettings.CATALOG));
        for (Setting<?> setting : AllSettings.CATALOG.all()) {
            assertThat((Object) loaded.get(setting)).as(setting.key()).isEqualTo(defaults.get(setting));
        }
    }

    @Test
    void anAssignmentBeatsAVariableWhichBeatsTheFile() throws IOException {
        Settings fromFile = file("sip:\n  port: 5070\ndomain: Lab.Test\n");
        Settings fromVariable = fromFile.withEnvironment(Map.of("WAYPOST_SIP_PORT", "5080", "HOME", "/"));

        assertThat(fromFile.get(NodeSettings.PORT)).isEqualTo(5070);
        assertThat(fromVariable.get(NodeSettings.PORT)).isEqualTo(5080);
        assertThat(fromVariable.withAssignment("sip.port=5090").get(NodeSettings.PORT))
                .isEqualTo(5090);
        assertThat(fromVariable.get(NodeSettings.DOMAIN)).isEqualTo("lab.test");
    }

    @ParameterizedTest
    @ValueSource(strings = {"roles=presence", "roles=[presence]", "roles= Presence ,"})
    void readsAListAsPeopleTypeIt(String assignment) {
        assertThat(defaults.withAssignment(assignment).get(NodeSettings.ROLES)).containsExactly(RoleName.PRESENCE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"[::1],[::2]", "[[::1], [::2]]", "[::1]:5060,[::2]", "::1,::2"})
    void keepsTheBracketsOfAnAddress(String list) {
        assertThat(defaults.withAssignment("peers.nodes=" + list).get(NodeSettings.NODES))
                .extracting(Source::address)
                .containsExactly(Addresses.literal("::1"), Addresses.literal("::2"));
    }

    @Test
    void takesNoBreakSpacesForSpaces() throws IOException {
        assertThat(file("sip:\n\u00a0\u00a0port:\u00a05070\u00a0\n").get(NodeSettings.PORT))
                .isEqualTo(5070);
    }

    @Test
    void readsAMapAsPairs() throws IOException {
        Settings settings = file("peers:\n  partners:\n    a.test: [10.0.0.1, 10.0.0.2]\n    b.test: 10.1.0.0/16\n");

        assertThat(settings.get(NodeSettings.PARTNERS))
                .extracting(Map.Entry::getKey)
                .containsExactly("a.test", "a.test", "b.test");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsAFileAsWindowsSavesIt(String encoding) throws IOException {
        assertThat(file("\uFEFFsip:\r\n  port: 5070\r\n".getBytes(encoding)).get(NodeSettings.PORT))
                .isEqualTo(5070);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sip:~  prot: 5070|line 2: unknown setting \"sip.prot\"; did you mean sip.port?",
                "sip.port: 70000|line 1: sip.port cannot be \"70000\": expected a whole number from 1 to 65535",
                "sip.port: 1~sip:~  port: 2|line 3: sip.port is set twice",
                "roles: [pcscf, mgcf]|expected all, or one or more of",
                "sip.address: localhost|expected an IP address",
                "keys.secrets: [short]|keys.secrets cannot be that:",
                "domain: [a~|line 2:",
                "just words|expected lines of the form"
            })
    void namesTheLineAndTheCauseOfAFault(String yaml, String message) {
        assertThatThrownBy(() -> file(yaml.replace('~', '\n')))
                .isInstanceOf(SettingsException.class)
                .hasMessageContaining(message);
    }

    @Test
    void namesTheNearestVariable() {
        assertThatThrownBy(() -> defaults.withEnvironment(Map.of("WAYPOST_HTTP_PROT", "1")))
                .hasMessage("WAYPOST_HTTP_PROT is not a setting; did you mean WAYPOST_HTTP_PORT?");
    }
}
