package waypost.provisioning;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.identity.Identities;

/** Reads a table in our columns, or a vendor's list of SIM cards. */
final class CsvImport {
    private static final Pattern HEX_SQN = Pattern.compile("0[xX](\\p{XDigit}{1,12})|(\\p{XDigit}{12})");

    private final Identities identities;
    private final Subscribers subscribers;

    CsvImport(Identities identities, Subscribers subscribers) {
        this.identities = identities;
        this.subscribers = subscribers;
    }

    void read(String text, Batch batch) {
        Header header = Header.find(text);
        boolean isSimList = !header.has(Column.PRIVATE_ID);
        batch.format(isSimList ? "a list of SIM cards" : "subscribers in CSV");
        if (!header.unknownTitles().isEmpty()) {
            batch.warn("These columns were not read: " + String.join(", ", header.unknownTitles()) + ".");
        }
        boolean hasSecrets = header.has(Column.PASSWORD) || header.has(Column.K);
        if (!hasSecrets && isSimList) {
            throw new BadInput(header.line(), "", "A list of SIM cards needs a column ki, and opc or op.");
        }
        if (!hasSecrets) {
            batch.warn(
                    "The file has no column password or k, so new subscribers cannot register until they are given one.");
        }
        List<Row> rows = Row.below(header, text);
        RowIdentities ids = new RowIdentities(identities, rows, batch);
        UnaryOperator<String> columns = header::titleOfField;
        rows.forEach(row -> batch.add(row.line(), columns, () -> entry(row, ids, hasSecrets)));
    }

    private Subscribers.Entry entry(Row row, RowIdentities ids, boolean needsSecret) {
        row.checkWidth();
        String privateId = ids.privateId(row);
        SubscriberDraft draft = new SubscriberDraft(
                ids.publicIds(row, subscribers.get(privateId).isEmpty()),
                RowIdentities.listed(row, Column.BARRED_IDS),
                row.filled(Column.PASSWORD),
                row.filled(Column.K),
                row.filled(Column.OPC),
                row.filled(Column.OP),
                row.filled(Column.AMF),
                sqn(row),
                row.text(Column.IFC),
                row.text(Column.MEDIA),
                row.numbers(Column.CAPABILITIES),
                row.numbers(Column.OPTIONAL_CAPABILITIES),
                row.flag(Column.BARRED),
                row.flag(Column.SERVICE),
                row.text(Column.APPLICATION_SERVER));
        return new Subscribers.Entry(privateId, draft, needsSecret);
    }

    private static @Nullable Long sqn(Row row) {
        String cell = row.filled(Column.SQN);
        if (cell == null) {
            return null;
        }
        Matcher hex = HEX_SQN.matcher(cell);
        try {
            return hex.matches()
                    ? Long.parseLong(Objects.requireNonNullElse(hex.group(1), cell), 16)
                    : Long.parseLong(Cells.whole(cell));
        } catch (NumberFormatException e) {
            throw row.fault(Column.SQN, "Expected a decimal number, or 12 hex digits.");
        }
    }
}
