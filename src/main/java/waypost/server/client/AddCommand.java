package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Fields;
import waypost.admin.http.Json;
import waypost.admin.service.NodeFacts;
import waypost.admin.service.Overview;
import waypost.config.SettingsException;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;

/** {@code subscriber add}. */
@Command(name = "add", description = "Adds a subscriber, and prints what to type into the phone.")
final class AddCommand extends ClientCommand {
    @Parameters(index = "0", paramLabel = "PRIVATE-ID", description = "Such as alice@ims.test, or just alice.")
    private String name;

    @Parameters(index = "1..*", paramLabel = "PUBLIC-ID", description = "SIP or tel URIs. Default: sip:PRIVATE-ID")
    private List<String> publicIds = new ArrayList<>();

    @Option(names = "--password", arity = "0..1", interactive = true, description = "Asked for if no value follows.")
    private @Nullable String password;

    @Option(names = "--k", paramLabel = "HEX", description = "The SIM's key; it needs --opc or --op.")
    private @Nullable String k;

    @Option(names = "--opc", paramLabel = "HEX", description = "The SIM's OPc.")
    private @Nullable String opc;

    @Option(names = "--op", paramLabel = "HEX", description = "The operator's OP.")
    private @Nullable String op;

    @Option(names = "--ifc", paramLabel = "FILE", description = "Filter criteria as Cx XML.")
    private @Nullable Path ifc;

    @Option(names = "--media", paramLabel = "RULES", description = "Media rights, such as \"no video\".")
    private @Nullable String media;

    @Option(names = "--replace", description = "Replaces the subscriber if there is one.")
    private boolean replace;

    @Override
    public void run() {
        NodeFacts facts = node.get("status", Overview.Status.class).node();
        String privateId = name.contains("@") ? name : name + "@" + facts.domain();
        String path = "subscribers/" + Fields.escape(privateId);
        if (!replace && node.send("GET", path, new byte[0]).statusCode() == 200) {
            throw new SettingsException(privateId + " exists already; give --replace to replace it");
        }
        SubscriberDraft draft = new SubscriberDraft(
                publicIds.isEmpty() ? List.of("sip:" + privateId) : publicIds,
                null,
                password,
                k,
                opc,
                op,
                null,
                null,
                ifc == null ? null : new String(LocalFiles.read(ifc), UTF_8),
                media,
                null,
                null,
                null,
                null,
                null);
        Subscriber saved = Connection.read(
                Connection.succeeded(node.send("PUT", path, Json.write(draft).getBytes(UTF_8))), Subscriber.class);
        out().println("Saved " + saved.privateId() + ". In the phone:");
        Table table = new Table();
        table.add("  Identities", String.join(" ", saved.publicIds()));
        table.add("  Authentication ID", saved.privateId());
        table.add("  Domain", facts.domain());
        table.add("  Outbound proxy", facts.sipAddress());
        table.print(out());
    }
}
