package waypost.server.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
