package waypost.server.client;

import picocli.CommandLine.Command;

/** The commands for SMS. */
@Command(
        name = "sms",
        description = "Sends a text, and shows the SMS queue of a running node.",
        subcommands = {SmsSendCommand.class, SmsListCommand.class})
public final class SmsCommand {}
