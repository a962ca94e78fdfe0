package waypost.server.client;

import java.nio.file.Path;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Fields;
import waypost.admin.service.Overview;
import waypost.config.SettingsException;
import waypost.trace.report.Summary;

/** {@code trace}. */
@Command(name = "trace", description = "Lists recent calls and registrations, or prints the ladder of one.")
public final class TraceCommand extends ClientCommand {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneId.systemDefault());

    @Parameters(
            arity = "0..1",
            paramLabel = "TEXT",
            description = "A Call-ID, for its ladder; or a user or number to search for.")
    private String text = "";

    @Option(names = "--failed", description = "Finds only failures.")
    private boolean failed;

    @Option(names = "--last", description = "Takes the newest match, and prints its ladder.")
    private boolean last;

    @Option(names = "--format", description = "Of a ladder: text (the default), json, svg or pcap.")
    private String format = "text";

    @Option(names = "--output", paramLabel = "FILE", description = "Writes the ladder to a file.")
    private @Nullable Path file;

    private record Listing(List<Summary> items, int total) {}

    @Override
    public void run() {
        if ("pcap".equals(format) && file == null) {
            throw new SettingsException("--format pcap needs --output FILE");
        }
        if (!text.isEmpty()
                && node.send("GET", ladderOf(text, "text"), new byte[0]).statusCode() == 200) {
            deliver(node.download(ladderOf(text, format)), file);
            return;
        }
        Listing found =
                node.get("traces?limit=30&q=" + Fields.escape(text) + (failed ? "&outcome=failed" : ""), Listing.class);
        if (found.items.isEmpty()) {
            throw new SettingsException(
                    text.isEmpty() && !failed ? "No SIP has arrived yet" + whyNone() : "No recent trace matches");
        }
        if (last) {
            deliver(node.download(ladderOf(found.items.get(0).callId(), format)), file);
        } else if (file != null || !"text".equals(format)) {
            throw new SettingsException("--format and --output are for one ladder: give a Call-ID, or --last");
        } else {
            list(found);
        }
    }

    private String whyNone() {
        String option = node.get("status", Overview.Status.class).node().lanOption();
        return option.isEmpty() ? "" : ". The node serves only this machine; for others, start it with " + option;
    }

    private void list(Listing found) {
        Table table = new Table();
        table.add("TIME", "REQUEST", "STATUS", "CALL-ID", "WHAT HAPPENED");
        found.items.forEach(one -> table.add(
                TIME.format(one.at()),
                one.method(),
                one.status() == 0 ? "-" : one.status(),
                one.callId(),
                one.headline()));
        table.print(out());
        if (found.total > found.items.size()) {
            out().println("These are the newest of " + found.total + ".");
        }
    }

    private static String ladderOf(String callId, String format) {
        return "traces?format=" + Fields.escape(format) + "&callId=" + Fields.escape(callId);
    }
}
