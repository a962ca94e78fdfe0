package waypost.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.XmlStreamReader;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import waypost.admin.http.Json;
import waypost.config.SettingsException;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.identity.PublicId;
import waypost.provisioning.PhoneSettings;

/** {@code subscriber add}. */
@Command(name = "add", description = "Adds a subscriber, and prints what to type into the phone.")
final class AddCommand extends ClientCommand {
    @Parameters(index = "0", paramLabel = "PRIVATE-ID", description = "Such as alice@ims.test, or just alice.")
    private String name;

    @Parameters(index = "1..*", paramLabel = "PUBLIC-ID", description = "SIP or tel URIs. Default: sip:PRIVATE-ID")
    private List<String> publicIds = new ArrayList<>();

    @Option(
            names = "--password",
            arity = "0..1",
            interactive = true,
            prompt = "Password: ",
            description = "Asked for if no value follows.")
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
        PhoneSheet sheet = PhoneSheet.of(node);
        String privateId =
                name.contains("@") ? name : name + "@" + sheet.facts().domain();
        String path = SubscriberCommand.pathOf(privateId);
        if (!replace && node.send("GET", path, new byte[0]).statusCode() == 200) {
            throw new SettingsException(privateId + " exists already; give --replace to replace it");
        }
        List<String> ids = new ArrayList<>(publicIds.isEmpty() ? List.of("sip:" + privateId) : publicIds);
        Optional<PublicId> added = new PhoneSettings(sheet.identities(), privateId, ids).missingAddress();
        added.ifPresent(id -> ids.add(id.text()));
        SubscriberDraft draft = new SubscriberDraft(
                ids,
                null,
                password,
                k,
                opc,
                op,
                null,
                null,
                ifc == null ? null : criteria(ifc),
                media,
                null,
                null,
                null,
                null,
                null);
        Subscriber saved = Connection.read(
                Connection.succeeded(node.send("PUT", path, Json.write(draft).getBytes(UTF_8))), Subscriber.class);
        added.ifPresent(
                id -> out().println("Added " + id + ", since a phone registers a SIP identity of the home domain."));
        out().println("Saved " + saved.privateId() + ". In the phone:");
        sheet.print(saved, out(), err());
    }

    /** In the encoding that its byte-order mark or declaration names. */
    private static String criteria(Path file) {
        try (Reader xml = XmlStreamReader.builder()
                .setByteArray(LocalFiles.read(file))
                .setLenient(true)
                .get()) {
            return IOUtils.toString(xml);
        } catch (IOException e) {
            throw new SettingsException("Cannot read " + file + ": its encoding is unknown; save it as UTF-8", e);
        }
    }
}
