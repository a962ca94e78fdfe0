package waypost.server.client;

import picocli.CommandLine.Command;

/** The commands for subscribers. */
@Command(
        name = "subscriber",
        description = "Adds, lists, imports and exports the subscribers of a running node.",
        subcommands = {AddCommand.class, ListCommand.class, ImportCommand.class, ExportCommand.class})
public final class SubscriberCommand {}
