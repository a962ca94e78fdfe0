package waypost.provisioning;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table's header.
 *
 * @param line counted from 1; the rows begin on the next
 * @param titles as the file spells them
 */
record Header(int line, Format format, List<String> titles, Map<Column, Integer> positions) {
    /** A title and empty rows may stand above the header, on up to this many lines. */
    static final int LINES_SEARCHED = 100;

    /** What people call the columns of a list of softphones, best first. In a SIM list, such a title could be anything. */
    private static final Map<Column, List<String>> EVERYDAY_TITLES = Map.of(
            Column.PRIVATE_ID,
            List.of("username", "sipusername", "sipuser", "user", "userid", "login", "account", "extension", "name"),
            Column.MSISDN,
            List.of("number", "phonenumber", "telephonenumber", "phone", "telephone", "tel", "mobile", "extension"));

    private static final Map<Column, List<String>> EVERYDAY_SECRETS = Map.of(
            Column.PASSWORD, List.of("sippassword", "secret", "pass", "passwd", "pwd"), Column.K, List.of("key"));

    /**
     * Null if the lines hold none.
     *
     * @param lines the cells of the file's first lines
     */
    static @Nullable Header find(List<List<String>> lines) {
        Header srsran = SrsranUserDb.header(lines);
        for (int i = 0; i < lines.size() && srsran == null; i++) {
            Header header = of(i + 1, lines.get(i));
            if (header != null) {
                return header;
            }
        }
        return srsran;
    }

    /** For a format whose columns are known without a header. */
    static Header of(int line, Format format, List<String> titles) {
        return new Header(line, format, titles, positions(titles));
    }

    private static @Nullable Header of(int line, List<String> titles) {
        List<Column> known =
                titles.stream().map(Column::named).filter(Objects::nonNull).toList();
        boolean isNamed = known.contains(Column.PRIVATE_ID) || known.contains(Column.IMSI);
        Map<Column, Integer> positions = positions(titles);
        List<String> bare = titles.stream().map(Column::bare).toList();
        if (!positions.containsKey(Column.PASSWORD) && !positions.containsKey(Column.K)) {
            addEveryday(EVERYDAY_SECRETS, bare, positions);
        }
        if (positions.containsKey(Column.PASSWORD) && !known.contains(Column.IMSI)) {
            addEveryday(EVERYDAY_TITLES, bare, positions);
        }
        boolean isOpen5gs =
                known.contains(Column.IMSI) && bare.stream().anyMatch(title -> title.startsWith(JsonCards.SECURITY));
        if (!isOpen5gs && (positions.size() < 2 || !(isNamed || positions.containsKey(Column.PRIVATE_ID)))) {
            return null;
        }
        Format format = known.contains(Column.PRIVATE_ID) ? Format.OWN : isNamed ? Format.SIM_LIST : Format.USERS;
        return new Header(line, isOpen5gs ? Format.OPEN5GS : format, titles, positions).withoutDoubles();
    }

    private static void addEveryday(
            Map<Column, List<String>> names, List<String> bare, Map<Column, Integer> positions) {
        names.forEach((column, titles) -> titles.stream()
                .filter(bare::contains)
                .findFirst()
                .ifPresent(title -> positions.putIfAbsent(column, bare.indexOf(title))));
    }

    Header as(Format other) {
        return new Header(line, other, titles, positions);
    }

    boolean has(Column column) {
        return positions.containsKey(column);
    }

    String titleOf(Column column) {
        Integer position = positions.get(column);
        return position == null ? column.title() : titles.get(position);
    }

    /** The column that gave a field of a draft. In a SIM list, identities come from the IMSI and the number. */
    String titleOfField(String field) {
        Column column = Column.named(field);
        if (column == null || has(column)) {
            return column == null ? field : titleOf(column);
        }
        Column source = switch (column) {
            case PRIVATE_ID -> Column.IMSI;
            case PUBLIC_IDS -> has(Column.MSISDN) ? Column.MSISDN : Column.PRIVATE_ID;
            case PASSWORD -> Column.K;
            case OP, OPC -> Column.OP_OR_OPC;
            default -> column;
        };
        return titleOf(has(source) ? source : column);
    }

    List<String> unreadTitles() {
        return IntStream.range(0, titles.size())
                .filter(i -> !titles.get(i).isEmpty() && !positions.containsValue(i))
                .mapToObj(titles::get)
                .toList();
    }

    private static Map<Column, Integer> positions(List<String> titles) {
        Map<Column, Integer> positions = new EnumMap<>(Column.class);
        for (int i = 0; i < titles.size(); i++) {
            Column column = Column.named(titles.get(i));
            if (column != null) {
                positions.putIfAbsent(column, i);
            }
        }
        return positions;
    }

    private Header withoutDoubles() {
        for (int i = 0; i < titles.size(); i++) {
            Column column = Column.named(titles.get(i));
            if (column != null && !Objects.equals(positions.get(column), i)) {
                throw new BadInput(line, titles.get(i), "Two columns give " + column.title() + ": remove one.");
            }
        }
        return this;
    }
}
