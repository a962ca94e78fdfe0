package waypost.provisioning;

import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscriber;
import waypost.hss.SubscriberDraft;
import waypost.hss.Subscribers;
import waypost.identity.Identities;

/** Makes a subscriber of each row of a table. */
final class TableImport {
    private static final Pattern HEX_SQN = Pattern.compile("0[xX](\\p{XDigit}{1,12})|(\\p{XDigit}{12})");

    private final Subscribers subscribers;
    private final Batch batch;
    private final RowIdentities ids;
    private boolean hasBegun;

    private TableImport(Subscribers subscribers, Batch batch, RowIdentities ids) {
        this.subscribers = subscribers;
        this.batch = batch;
        this.ids = ids;
    }

    static void read(Table table, Subscribers subscribers, Identities identities, Batch batch) throws IOException {
        RowIdentities ids = new RowIdentities(identities, subscribers, batch, hasOneNumberThroughout(table));
        table.read(new TableImport(subscribers, batch, ids)::take);
    }

    private static boolean hasOneNumberThroughout(Table table) throws IOException {
        Set<String> numbers = new HashSet<>();
        AtomicInteger rows = new AtomicInteger();
        table.read(row -> {
            numbers.add(row.raw(Column.MSISDN));
            rows.incrementAndGet();
            return numbers.size() == 1 && !numbers.contains("");
        });
        return rows.get() > 1 && numbers.size() == 1;
    }

    private boolean take(Row row) {
        if (!hasBegun) {
            hasBegun = true;
            begin(row.header());
        }
        batch.add(row.line(), row.header()::titleOfField, () -> entry(row));
        return true;
    }

    private void begin(Header header) {
        batch.format(header.format());
        if (header.format() != Format.SRSRAN && !header.unreadTitles().isEmpty()) {
            batch.warn("These columns were not read: " + String.join(", ", header.unreadTitles()) + ".");
        }
        if (!hasSecrets(header) && !header.has(Column.PRIVATE_ID)) {
            throw new BadInput(header.line(), "", "A list of SIM cards needs a column ki, and opc or op.");
        }
        if (!hasSecrets(header)) {
            batch.warn(
                    "The file has no column password or k, so new subscribers cannot register until they are given one.");
        }
    }

    private static boolean hasSecrets(Header header) {
        return header.has(Column.PASSWORD) || header.has(Column.K);
    }

    private Subscribers.@Nullable Entry entry(Row row) {
        Format format = row.header().format();
        if (format != Format.SRSRAN) {
            // srsRAN's file has no header for a column of notes to be named in.
            row.checkWidth();
        }
        if (format == Format.SRSRAN && SrsranUserDb.usesXor(row)) {
            batch.warn("The card on line " + row.line() + " was left out: it uses XOR, and only Milenage is served.");
            return null;
        }
        String privateId = ids.privateId(row);
        Subscriber stored = subscribers.get(privateId).orElse(null);
        if (format == Format.PYHSS && stored == null && row.raw(Column.K).isEmpty()) {
            throw row.fault(
                    Column.K,
                    "This card is new, and has no keys here: import PyHSS's /auc/list first, or in the same file."
                            + " It holds keys only while PyHSS has enable_insecure_auc on.");
        }
        SubscriberDraft draft = new SubscriberDraft(
                ids.publicIds(row, privateId, stored),
                RowIdentities.listed(row, Column.BARRED_IDS),
                row.filled(Column.PASSWORD),
                row.filled(Column.K),
                operatorKey(row, Column.OPC),
                operatorKey(row, Column.OP),
                Optional.ofNullable(row.filled(Column.AMF)).map(Cells::digits).orElse(null),
                sqn(row),
                batch.shared(row.text(Column.IFC)),
                row.text(Column.MEDIA),
                row.numbers(Column.CAPABILITIES),
                row.numbers(Column.OPTIONAL_CAPABILITIES),
                row.flag(Column.BARRED),
                row.flag(Column.SERVICE),
                row.text(Column.APPLICATION_SERVER));
        return new Subscribers.Entry(privateId, draft, hasSecrets(row.header()));
    }

    private static @Nullable String operatorKey(Row row, Column kind) {
        if (row.raw(Column.OP_OR_OPC).isEmpty()) {
            return row.filled(kind);
        }
        String type = row.raw(Column.OP_TYPE).toLowerCase(Locale.ROOT);
        if (!Set.of("op", "opc").contains(type)) {
            throw row.fault(Column.OP_TYPE, "Expected op or opc, to say what the column OP/OPc holds.");
        }
        return type.equals(kind.title()) ? row.filled(Column.OP_OR_OPC) : null;
    }

    private static @Nullable Long sqn(Row row) {
        String cell = row.filled(Column.SQN);
        if (cell == null) {
            return null;
        }
        Matcher hex = HEX_SQN.matcher(cell);
        try {
            return switch (row.header().format()) {
                case SRSRAN -> Long.parseLong(Cells.digits(cell), 16);
                case OPEN5GS, PYHSS -> Long.parseLong(Cells.digits(cell));
                default ->
                    hex.matches()
                            ? Long.parseLong(Objects.requireNonNullElse(hex.group(1), cell), 16)
                            : Long.parseLong(Cells.digits(cell));
            };
        } catch (NumberFormatException e) {
            throw row.fault(Column.SQN, "Expected a decimal number, or 12 hex digits.");
        }
    }
}
