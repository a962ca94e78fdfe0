package waypost.provisioning;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.hss.Subscriber;
import waypost.hss.Subscribers;
import waypost.identity.Identities;
import waypost.identity.Imsi;
import waypost.identity.PublicId;

/** The identities of a table's rows: written out, or derived from a SIM's IMSI and number. */
final class RowIdentities {
    private static final Pattern BETWEEN_IDS = Pattern.compile("[,;]?[\\s\\h]+|[,;](?=(?i:sips?|tel):)");
    private static final Pattern NUMBER_PIECE = Pattern.compile("[\\d().-]+|\\+[\\d().-]{0,6}");
    /** Fifteen digits, or fourteen under a real country code. */
    private static final Pattern IMSI = Pattern.compile("\\d{15}|[2-7]\\d{13}");
    /** What is left of an IMSI of the test network, 001, as a number. */
    private static final Pattern IMSI_WITHOUT_ZEROS = Pattern.compile("[12]\\d{12}|1\\d{13}");

    private static final Pattern IMSI_NAME = Pattern.compile("sip:\\d{14,15}@");
    private static final Pattern IN_LIST = Pattern.compile("[\\[\\]\",]+");
    private static final String STAND_IN = "sip:imsi-";

    private final Identities identities;
    private final Batch batch;
    private final Subscribers subscribers;
    private final boolean isNumberPlaceholder;

    /** @param isNumberPlaceholder whether every row has the same number */
    RowIdentities(Identities identities, Subscribers subscribers, Batch batch, boolean isNumberPlaceholder) {
        this.identities = identities;
        this.subscribers = subscribers;
        this.batch = batch;
        this.isNumberPlaceholder = isNumberPlaceholder;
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

    /** Null if the row leaves those of a stored subscriber as they are. */
    @Nullable
    List<String> publicIds(Row row, String privateId, @Nullable Subscriber stored) {
        List<String> written = Objects.requireNonNullElse(listed(row, Column.PUBLIC_IDS), List.of());
        List<String> numbers = numbers(row).stream()
                .flatMap(number -> Stream.of("sip:" + number.user() + "@" + identities.homeDomain(), number.text()))
                .toList();
        if (!written.isEmpty()) {
            return joined(written, numbers);
        }
        if (stored != null) {
            return numbers.isEmpty() ? null : joined(namesOf(stored), numbers);
        }
        Optional<Imsi> imsi = numbers.isEmpty() ? imsi(row) : Optional.empty();
        // The identity that is derived from the IMSI is barred, so a card without a number needs another.
        return imsi.map(card -> List.of(STAND_IN + card.digits() + "@" + identities.homeDomain()))
                .orElseGet(() -> joined(ownName(privateId, numbers.isEmpty()), numbers));
    }

    /** What a new number leaves in place. */
    private List<String> namesOf(Subscriber stored) {
        return stored.publicIds().stream()
                .filter(id -> identities.asNumber(new PublicId(id)) == null || id.equals("sip:" + stored.privateId()))
                .filter(id -> !id.startsWith(STAND_IN) && !IMSI_NAME.matcher(id).lookingAt())
                .toList();
    }

    /** A softphone registers under its user name. */
    private List<String> ownName(String privateId, boolean isNeeded) {
        try {
            PublicId id = identities.parse(
                    "sip:" + (privateId.contains("@") ? privateId : privateId + "@" + identities.homeDomain()));
            boolean isUsable = !IMSI_NAME.matcher(id.text()).lookingAt()
                    && subscribers.owner(id).isEmpty();
            return isNeeded || isUsable ? List.of(id.text()) : List.of();
        } catch (IllegalArgumentException noUri) {
            return List.of();
        }
    }

    private static List<String> joined(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).toList();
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

    /** One number, or a list as JSON writes it. */
    private List<PublicId> numbers(Row row) {
        String cell = Objects.requireNonNullElse(row.text(Column.MSISDN), "");
        Stream<String> written = cell.startsWith("[") && cell.endsWith("]")
                ? IN_LIST.splitAsStream(cell).map(Cells::trimmed)
                : Stream.of(cell);
        List<PublicId> numbers = written.filter(number -> !number.isEmpty())
                .map(number -> number(row, number))
                .distinct()
                .toList();
        if (isNumberPlaceholder && !numbers.isEmpty()) {
            batch.warn("Every card has the number " + numbers.get(0).user()
                    + ", so it is taken as a placeholder and given to none.");
            return List.of();
        }
        return numbers;
    }

    private PublicId number(Row row, String text) {
        try {
            return identities.parse((text.regionMatches(true, 0, "tel:", 0, 4) ? "" : "tel:") + Cells.digits(text));
        } catch (IllegalArgumentException e) {
            throw row.fault(Column.MSISDN, "This is not a telephone number such as +12125550101.");
        }
    }

    private Optional<Imsi> imsi(Row row) {
        String cell = row.filled(Column.IMSI);
        if (cell == null) {
            return Optional.empty();
        }
        String digits = Cells.digits(cell);
        refuseLostZeros(row, Column.IMSI, digits);
        if (!IMSI.matcher(digits).matches()) {
            throw row.fault(Column.IMSI, "This is not an IMSI, which has 15 digits.");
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
