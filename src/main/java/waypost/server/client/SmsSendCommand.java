package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Json;
import waypost.config.SettingsException;
import waypost.sms.queue.StoredMessage;

/** {@code sms send}. */
@Command(name = "send", description = "Queues a text for a subscriber.")
final class SmsSendCommand extends ClientCommand {
    /** What Java makes of an argument's bytes that the locale cannot read. */
    private static final char UNREADABLE = 0xFFFD;

    @Parameters(index = "0", paramLabel = "TO", description = "A number or an identity, such as +12125550102 or bob.")
    private String to = "";

    @Parameters(index = "1", paramLabel = "TEXT", description = "The text, or - to read it from standard input.")
    private String text = "";

    @Option(
            names = "--from",
            description = "A number, a name of up to 11 characters, or a SIP identity. Default: Waypost")
    private String from = "";

    private record Parts(List<StoredMessage> items) {}

    @Override
    public void run() {
        if (text.indexOf(UNREADABLE) >= 0) {
            throw new SettingsException(
                    "The text has characters that this locale cannot read: set LANG=C.UTF-8, or give it on standard input");
        }
        String draft = Json.write(Map.of("from", from, "to", to, "text", "-".equals(text) ? standardInput() : text));
        List<StoredMessage> parts = Connection.read(
                        Connection.succeeded(node.send("POST", "messages", draft.getBytes(UTF_8))), Parts.class)
                .items();
        out().println("Queued for " + parts.get(0).to() + (parts.size() == 1 ? "" : ", in " + parts.size() + " parts")
                + ". `waypost sms list` shows its fate.");
        out().flush();
    }

    private static String standardInput() {
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(System.in.readAllBytes()))
                    .toString()
                    .replaceFirst("\\R\\z", "");
        } catch (IOException e) {
            throw new SettingsException("Standard input cannot be read as UTF-8", e);
        }
    }
}
