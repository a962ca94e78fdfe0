package waypost.provisioning;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One row of a table. Reading a cell throws {@link BadInput}, with its place, if it cannot be what its column needs. No
 * fault quotes such a cell: where columns have shifted, it is a password or a key.
 */
record Row(Header header, int line, List<String> cells) {
    private static final Set<Column> SECRETS =
            EnumSet.of(Column.PASSWORD, Column.K, Column.OPC, Column.OP, Column.OP_OR_OPC);
    private static final Pattern LIST_SEPARATORS = Pattern.compile("[\\s\\h,;]+");

    /** False for an empty row, a comment, and a repeat of the header. */
    boolean isData() {
        long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
        boolean isComment =
                filled > 0 && cells.get(0).startsWith("#") && (filled == 1 || header.format() == Format.SRSRAN);
        return filled > 0 && !isComment && !cells.equals(header.titles());
    }

    void checkWidth() {
        for (int i = 0; i < cells.size(); i++) {
            boolean isUntitled = i >= header.titles().size()
                    || (i > 0 && header.titles().get(i).isEmpty());
            if (isUntitled && !cells.get(i).isEmpty()) {
                throw new BadInput(
                        line,
                        "",
                        "Cell " + (i + 1)
                                + " has no column in the header: put a cell that holds the separator in quotes.");
            }
        }
    }

    /** The cell as it stands; empty if there is none. */
    String raw(Column column) {
        Integer position = header.positions().get(column);
        return position == null || position >= cells.size() ? "" : cells.get(position);
    }

    /** Null if the table has no such column. */
    @Nullable
    String text(Column column) {
        String cell = column == Column.PASSWORD ? raw(column) : Cells.unguarded(raw(column));
        if (Cells.isDamaged(cell)) {
            throw fault(
                    column,
                    "A spreadsheet turned this cell into " + (SECRETS.contains(column) ? "a number or an error" : cell)
                            + ", and what it held is lost: format the column as text, and take it from the original again.");
        }
        return header.has(column) ? cell : null;
    }

    /** Null for an empty cell too. */
    @Nullable
    String filled(Column column) {
        String cell = text(column);
        return cell == null || cell.isEmpty() ? null : cell;
    }

    /** Null for an empty cell. */
    @Nullable
    Boolean flag(Column column) {
        String cell = filled(column);
        return cell == null
                ? null
                : switch (Cells.whole(cell).toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "y", "1" -> true;
                    case "false", "no", "n", "0" -> false;
                    default -> throw fault(column, "Expected true or false.");
                };
    }

    @Nullable
    List<Integer> numbers(Column column) {
        String cell = text(column);
        try {
            return cell == null
                    ? null
                    : LIST_SEPARATORS
                            .splitAsStream(cell)
                            .filter(item -> !item.isEmpty())
                            .map(Integer::valueOf)
                            .toList();
        } catch (NumberFormatException e) {
            throw fault(column, "Expected whole numbers with spaces between them.");
        }
    }

    BadInput fault(Column column, String sentence) {
        return new BadInput(line, header.titleOf(column), sentence);
    }
}
