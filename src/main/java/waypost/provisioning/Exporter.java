package waypost.provisioning;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.hss.Wildcard;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.ifc.CxReader;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;
import waypost.ifc.ServiceProfile;
import waypost.ifc.UserData;

/** Writes subscribers in the forms that {@link Importer} reads. Secrets are never written. */
public final class Exporter {
    private static final List<Map.Entry<Column, Function<Subscriber, String>>> COLUMNS = List.of(
            Map.entry(Column.PRIVATE_ID, Subscriber::privateId),
            Map.entry(Column.PUBLIC_IDS, subscriber -> spaced(subscriber.publicIds())),
            Map.entry(Column.BARRED_IDS, subscriber -> spaced(subscriber.barredIds())),
            Map.entry(Column.BARRED, subscriber -> String.valueOf(subscriber.barred())),
            Map.entry(Column.MEDIA, Subscriber::media),
            Map.entry(Column.CAPABILITIES, subscriber -> spaced(subscriber.capabilities())),
            Map.entry(Column.OPTIONAL_CAPABILITIES, subscriber -> spaced(subscriber.optionalCapabilities())),
            Map.entry(Column.SERVICE, subscriber -> String.valueOf(subscriber.service())),
            Map.entry(
                    Column.APPLICATION_SERVER,
                    subscriber -> Objects.requireNonNullElse(subscriber.applicationServer(), "")),
            Map.entry(Column.IFC, subscriber -> Objects.requireNonNullElse(subscriber.ifc(), "")));

    private final Subscribers subscribers;
    private final Identities identities;

    public Exporter(Subscribers subscribers, Identities identities) {
        this.subscribers = subscribers;
        this.identities = identities;
    }

    /** Every subscriber, with no cell that a spreadsheet would run. */
    public void csv(Writer out) throws IOException {
        CSVPrinter printer = new CSVPrinter(out, CSVFormat.RFC4180);
        printer.printRecord(COLUMNS.stream().map(column -> column.getKey().title()));
        for (Subscriber subscriber :
                subscribers.search("", 0, Integer.MAX_VALUE).items()) {
            printer.printRecord(COLUMNS.stream()
                    .map(column -> Cells.guarded(column.getValue().apply(subscriber))));
        }
        printer.flush();
    }

    /** One subscriber's Cx user data; empty if there is no such subscriber. The default profile has no criteria in it. */
    public Optional<String> userData(String privateId) {
        return subscribers.get(privateId).map(this::userData).map(CxWriter::write);
    }

    private UserData userData(Subscriber subscriber) {
        String ifc = subscriber.ifc();
        UserData stored = ifc == null ? null : CxReader.read(ifc);
        Map<FilterCriteria, List<ServiceProfile.Identity>> profiles = new LinkedHashMap<>();
        for (String id : subscriber.publicIds()) {
            FilterCriteria criteria = stored == null
                    ? FilterCriteria.NONE
                    : stored.criteriaFor(uri -> identities.names(uri, new PublicId(id)));
            String wildcard = subscriber.service() && Wildcard.isIn(id) ? id : "";
            profiles.computeIfAbsent(criteria, none -> new ArrayList<>())
                    .add(new ServiceProfile.Identity(
                            id, subscriber.barredIds().contains(id), subscriber.service(), wildcard, ""));
        }
        return new UserData(
                subscriber.privateId(),
                profiles.entrySet().stream()
                        .map(profile -> new ServiceProfile(profile.getValue(), profile.getKey()))
                        .toList());
    }

    private static String spaced(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(" "));
    }
}
