package waypost.server;

import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import waypost.config.SettingsException;
import waypost.server.backup.BackupCommand;
import waypost.server.backup.RestoreCommand;
import waypost.server.client.SmsCommand;
import waypost.server.client.StatusCommand;
import waypost.server.client.SubscriberCommand;
import waypost.server.client.TraceCommand;
import waypost.server.demo.DemoCommand;

/** The command line. */
@Command(
        name = "waypost",
        description = "An IMS core: P-CSCF, I-CSCF, S-CSCF, presence server and HSS.",
        versionProvider = Version.class,
        footer = "%n`waypost share-classes` saves a class archive that makes later starts quicker.",
        subcommands = {
            RunCommand.class,
            DemoCommand.class,
            SubscriberCommand.class,
            SmsCommand.class,
            StatusCommand.class,
            TraceCommand.class,
            BackupCommand.class,
            RestoreCommand.class,
            SettingsCommand.class,
            WarCommand.class
        })
public final class Main {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Shows the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        SLF4JBridgeHandler.removeHandlersForRootLogger();
        SLF4JBridgeHandler.install();
        java.util.logging.Logger.getLogger("").setLevel(java.util.logging.Level.WARNING);
        int status = 1;
        try {
            status = execute(arguments);
        } catch (Error e) {
            LoggerFactory.getLogger(Main.class).error("Waypost failed", e);
        }
        // The container leaves threads that would keep the JVM alive.
        System.exit(status);
    }

    private static int execute(String[] arguments) {
        return new CommandLine(new Main())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((exception, command, parsed) -> {
                    if (exception instanceof SettingsException clear) {
                        command.getErr()
                                .println("waypost: "
                                        + String.valueOf(clear.getMessage()).replaceAll("\\s*\\R\\s*", " "));
                        return 1;
                    }
                    throw exception;
                })
                .execute(arguments);
    }
}
