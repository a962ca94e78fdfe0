package waypost.server.client;

import picocli.CommandLine.Command;
import waypost.admin.http.Fields;

/** The commands for subscribers. */
@Command(
        name = "subscriber",
        description = "Manages the subscribers of a running node.",
        subcommands = {
            AddCommand.class,
            ListCommand.class,
            ShowCommand.class,
            DeleteCommand.class,
            ImportCommand.class,
            ExportCommand.class
        })
public final class SubscriberCommand {
    static String pathOf(String privateId) {
        return "subscribers/" + Fields.escape(privateId);
    }
}
