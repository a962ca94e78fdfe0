package waypost.provisioning;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.identity.Identities;
import waypost.identity.Imsi;
import waypost.identity.PublicId;
import waypost.sip.SipText;

/** The identities of a table's rows: written out, or derived from a SIM's IMSI and number. */
final class RowIdentities {
    private static final Pattern BETWEEN_IDS = Pattern.compile("[,;]?[\\s\\h]+|[,;](?=(?i:sips?|tel):)");
    private static final Pattern NUMBER_PIECE = Pattern.compile("[\\d().-]+|\\+[\\d().-]{0,6}");
    /** Fifteen digits, or fourteen under a real country code. */
    private static final Pattern IMSI = Pattern.compile("\\d{15}|[2-7]\\d{13}");
    /** What is left of an IMSI of the test network, 001, as a number. */
    private static final Pattern IMSI_WITHOUT_ZEROS = Pattern.compile("[12]\\d{12}|1\\d{13}");

    private final Identities identities;
    private final Batch batch;
    private final boolean isNumberPlaceholder;

    RowIdentities(Identities identities, List<Row> rows, Batch batch) {
        this.identities = identities;
        this.batch = batch;
        isNumberPlaceholder = rows.size() > 1
                && rows.stream()
                        .allMatch(
                                row -> row.raw(Column.MSISDN).equals(rows.get(0).raw(Column.MSISDN)));
    }

    String privateId(Row row) {
        String written = row.filled(Column.PRIVATE_ID);
        if (written != null) {
            if (!row.raw(Column.K).isEmpty()) {
                refuseLostZeros(row, Column.PRIVATE_ID, written);
            }
            return written;
        }
        Imsi imsi = imsi(row)
                .orElseThrow(() -> row.fault(
                        row.header().has(Column.PRIVATE_ID) ? Column.PRIVATE_ID : Column.IMSI,
                        "This cell cannot be empty."));
        if (!imsi.domain().equals(identities.homeDomain())) {
            batch.warn("A handset with one of these SIMs registers at " + imsi.domain()
                    + ", but this network's domain is " + identities.homeDomain() + ".");
        }
        return imsi.privateId();
    }

    /** Null if the row gives none. */
    @Nullable
    List<String> publicIds(Row row, boolean isNew) {
        List<String> ids = new ArrayList<>(Objects.requireNonNullElse(listed(row, Column.PUBLIC_IDS), List.of()));
        number(row)
                .ifPresent(number ->
                        ids.addAll(List.of("sip:" + number.user() + "@" + identities.homeDomain(), number.text())));
        if (ids.isEmpty() && isNew) {
            // The identity that is derived from the IMSI is barred, so a card without a number needs another.
            imsi(row).ifPresent(imsi -> ids.add("sip:imsi-" + imsi.digits() + "@" + identities.homeDomain()));
        }
        return ids.isEmpty() ? null : ids;
    }

    static @Nullable List<String> listed(Row row, Column column) {
        String cell = row.text(column);
        if (cell == null) {
            return null;
        }
        List<String> ids = BETWEEN_IDS
                .splitAsStream(Cells.whole(cell))
                .filter(id -> !id.isEmpty())
                .toList();
        if (ids.size() > 1 && ids.stream().anyMatch(NUMBER_PIECE.asMatchPredicate())) {
            throw row.fault(
                    column,
                    "Spaces separate identities here, so write each number in one piece, as in tel:+12125550101.");
        }
        return ids;
    }

    private Optional<PublicId> number(Row row) {
        String cell = row.filled(Column.MSISDN);
        if (cell == null) {
            return Optional.empty();
        }
        PublicId number;
        try {
            number = identities.parse((cell.regionMatches(true, 0, "tel:", 0, 4) ? "" : "tel:") + Cells.digits(cell));
        } catch (IllegalArgumentException e) {
            throw row.fault(Column.MSISDN, "\"" + SipText.excerpt(cell) + "\" is not a telephone number.");
        }
        if (isNumberPlaceholder) {
            batch.warn("Every card has the number " + number.user()
                    + ", so it is taken as a placeholder and given to none.");
            return Optional.empty();
        }
        return Optional.of(number);
    }

    private Optional<Imsi> imsi(Row row) {
        String cell = row.filled(Column.IMSI);
        if (cell == null) {
            return Optional.empty();
        }
        String digits = Cells.digits(cell);
        refuseLostZeros(row, Column.IMSI, digits);
        if (!IMSI.matcher(digits).matches()) {
            throw row.fault(Column.IMSI, "\"" + SipText.excerpt(cell) + "\" is not an IMSI, which has 15 digits.");
        }
        return Optional.of(Imsi.of(digits, identities.homeDomain()));
    }

    private static void refuseLostZeros(Row row, Column column, String digits) {
        if (IMSI_WITHOUT_ZEROS.matcher(digits).matches()) {
            throw row.fault(
                    column,
                    "The IMSI " + digits + " has only " + digits.length()
                            + " digits: a spreadsheet has dropped its leading"
                            + " zeros. Format the column as text, and take it from the original again.");
        }
    }
}
