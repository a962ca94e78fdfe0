package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;
import waypost.config.SettingsException;
import waypost.server.phone.Account;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Commands;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class CommandsIT {
    private final Network network = Layout.ONE_NODE.network();

    @TempDir
    Path folder;

    /** What a command prints, or the line that it fails with. */
    private String run(Object command, String... arguments) {
        StringWriter out = new StringWriter();
        List<String> all = new ArrayList<>(List.of(arguments));
        all.addAll(List.of(
                "--url",
                network.api().url(),
                "--set",
                "admin.token=" + network.api().token()));
        new CommandLine(command)
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(out, true))
                .setExecutionExceptionHandler((thrown, line, parsed) -> {
                    out.append("failed: ").append(((SettingsException) thrown).getMessage());
                    return 1;
                })
                .execute(all.toArray(String[]::new));
        return out.toString();
    }

    private String subscriber(String... arguments) {
        return run(new SubscriberCommand(), arguments);
    }

    @Test
    void aTextIsSentAndListedWithItsFate() {
        Phone phone = network.registered("texted");

        assertThat(run(new SmsCommand(), "send", phone.identity(), "Grüße\u001b[2J", "--from", "1511"))
                .contains("Queued for " + phone.identity());
        assertThat(phone.receives("MESSAGE").request().bodyText()).isEqualTo("Grüße\u001b[2J");
        assertThat(run(new SmsCommand(), "list", phone.account().user(), "--state", "waiting"))
                .contains("waiting", "1511", "not yet acknowledged", "Grüße")
                .doesNotContain("\u001b");
        assertThat(run(new SmsCommand(), "send", "nobody", "Hi")).contains("failed: ", "is not a subscriber");
    }

    @Test
    void anAddedSubscriberRegistersAndIsListedAndTraced() {
        Account account = network.newAccount("typed");

        assertThat(subscriber("add", account.user(), "--password", account.password()))
                .contains(network.pcscf().hostPort().toString());
        assertThat(subscriber("add", account.user(), "--password", "other")).contains("failed: ", "--replace");
        Phone phone = network.phone(account).registered();
        Outgoing invite = phone.invites("sip:nobody@ims.test");
        invite.receives(404);

        assertThat(subscriber("list", account.user())).containsPattern(account.privateId() + " +registered");
        assertThat(run(new StatusCommand())).containsPattern("Database +up").contains("nobody");
        assertThat(run(new TraceCommand(), account.user()))
                .contains(invite.callId(), phone.registration().callId());
        assertThat(run(new TraceCommand(), invite.callId())).contains("P-CSCF", "- INVITE -", "404 Not Found");
        assertThat(run(new TraceCommand(), account.user(), "--failed", "--last"))
                .contains("Call-ID " + invite.callId());
    }

    @ParameterizedTest
    @CsvSource({
        "erin, sip:erin@other.example, Added sip:erin@ims.test",
        "frank, tel:+12125550106, Added sip:frank@ims.test",
        "Gina, sip:Gina@ims.test, 'sign in as Gina, not gina'"
    })
    void whatAddPrintsLetsAPhoneRegister(String name, String publicId, String remark) {
        String printed = subscriber("add", name, publicId, "--password", "typed");
        Matcher user = Pattern.compile("User name +(\\S+)").matcher(printed);

        assertThat(printed).contains(remark);
        assertThat(user.find()).isTrue();
        network.phone(Account.of(user.group(1), "ims.test").withPassword("typed"))
                .registered();
        assertThat(subscriber("show", name))
                .containsPattern("State +registered")
                .doesNotContain("typed");
        assertThat(subscriber("delete", name)).contains("Deleted " + name + "@ims.test");
        assertThat(subscriber("show", name)).isEqualTo("failed: There is no subscriber " + name + ".");
    }

    @Test
    void theApiAndAnImportWarnOfAnAccountThatCannotRegister() throws IOException {
        String draft = "{\"publicIds\": [\"tel:+12125550107\"], \"password\": \"p\"}";
        assertThat(network.api()
                        .send("PUT", "/api/v1/subscribers/hal", "application/json", draft.getBytes(UTF_8))
                        .headers()
                        .firstValue("Waypost-Warning"))
                .hasValueSatisfying(warning -> assertThat(warning).contains("such as sip:hal@ims.test"));
        Path file = Files.writeString(
                folder.resolve("users.csv"), "private_id,public_ids,password\nhal,hal@other.example,p");
        assertThat(subscriber("import", file.toString()))
                .contains("Line 2: A phone cannot register", "0 new, 1 changed");
    }

    @Test
    void criteriaAreReadInTheEncodingOfTheirFile() throws IOException {
        Path file =
                Files.writeString(folder.resolve("ifc.xml"), "<ServiceProfile><!-- grüß --></ServiceProfile>", UTF_16);
        subscriber("add", "ida", "--password", "p", "--ifc", file.toString());
        assertThat(network.api().get("/api/v1/subscribers/ida").path("ifc").asText())
                .contains("grüß");
    }

    @Test
    void anImportNamesItsBadLinesAndAGoodOneIsExported() throws IOException {
        String good = "private_id,public_ids,password,k,opc\nfiled@ims.test,sip:filed@ims.test,secret,,\n";
        Path file = Files.writeString(folder.resolve("users.csv"), good + "bad@ims.test,sip:bad@ims.test,,12,34\n");

        assertThat(subscriber("import", file.toString())).contains("users.csv:3: k: ", "nothing was stored");
        Files.writeString(file, good);
        assertThat(subscriber("import", file.toString(), "--dry-run")).contains("1 new");
        assertThat(subscriber("export")).doesNotContain("filed@");
        subscriber("import", file.toString());
        assertThat(subscriber("export")).contains("sip:filed@ims.test");
        assertThat(subscriber("import", "no-such.csv"))
                .isEqualTo("failed: Cannot read no-such.csv: no such file or folder");
    }

    @Test
    void theLauncherFindsTheTokenInTheDataFolder() throws IOException {
        Files.writeString(folder.resolve("admin.token"), network.api().token() + "\n");

        assertThat(Commands.waypost(
                                "status",
                                "--data",
                                folder.toString(),
                                "--url",
                                network.api().url())
                        .succeeded())
                .contains("ims.test");
    }
}
