package waypost.server.client;

import java.time.temporal.ChronoUnit;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Fields;
import waypost.sms.queue.StoredMessage;

/** {@code sms list}. */
@Command(name = "list", description = "Lists messages and their fates, the newest first.")
final class SmsListCommand extends ClientCommand {
    @Parameters(arity = "0..1", paramLabel = "USER", description = "Part of a sender or a recipient. Default: all")
    private String user = "";

    @Option(names = "--state", description = "waiting, delivered, failed, expired or cancelled. Default: any")
    private String state = "";

    @Option(names = "--limit", description = "How many to show, up to 1000. Default: 100")
    private int limit = 100;

    private record Listing(List<StoredMessage> items, long total) {}

    @Override
    public void run() {
        Listing found = node.get(
                "messages?limit=" + limit + "&state=" + Fields.escape(state) + "&q=" + Fields.escape(user),
                Listing.class);
        Table table = new Table();
        table.add("ACCEPTED", "STATE", "FROM", "TO", "PART", "WHY", "TEXT");
        for (StoredMessage message : found.items()) {
            table.add(
                    message.acceptedAt().truncatedTo(ChronoUnit.SECONDS),
                    message.state().words(),
                    message.from(),
                    message.to(),
                    message.part() + "/" + message.parts(),
                    message.reason(),
                    switch (message.kind()) {
                        case TEXT -> message.text();
                        case DATA -> "(data)";
                        case REPORT -> "(status report)";
                    });
        }
        table.print(out());
        if (found.total() > found.items().size()) {
            out().println(found.total() - found.items().size() + " older ones are not shown.");
        }
    }
}
