package waypost.provisioning;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** srsRAN's {@code user_db.csv}. Its columns are fixed, and named at most in a comment. */
final class SrsranUserDb {
    private static final List<String> TITLES =
            List.of("Name", "Auth", "IMSI", "Key", "OP_Type", "OP/OPc", "AMF", "SQN", "QCI", "IP_alloc");
    private static final int AUTH = TITLES.indexOf("Auth");
    private static final int OP_TYPE = TITLES.indexOf("OP_Type");
    private static final int FEWEST_CELLS = TITLES.indexOf("SQN") + 1;

    private SrsranUserDb() {}

    /** Null unless one of the lines is a card in this format. */
    static @Nullable Header header(List<List<String>> lines) {
        if (lines.stream().noneMatch(SrsranUserDb::isCard)) {
            return null;
        }
        // A faulty first card must be reported, not skipped as a title.
        int above = (int) lines.stream().takeWhile(cells -> !mayBeCard(cells)).count();
        Header header = Header.of(above, Format.SRSRAN, TITLES);
        header.positions().put(Column.K, TITLES.indexOf("Key"));
        return header;
    }

    /** Whether the card uses the test algorithm of TS 34.108, rather than Milenage. */
    static boolean usesXor(Row row) {
        String algorithm = cell(row.cells(), AUTH);
        if (!Set.of("mil", "xor").contains(algorithm)) {
            throw new BadInput(row.line(), TITLES.get(AUTH), "Expected mil or xor.");
        }
        return "xor".equals(algorithm);
    }

    private static boolean mayBeCard(List<String> cells) {
        return !cell(cells, FEWEST_CELLS - 1).isEmpty()
                && !cells.get(0).startsWith("#")
                && !"auth".equals(cell(cells, AUTH));
    }

    private static boolean isCard(List<String> cells) {
        return mayBeCard(cells)
                && Set.of("mil", "xor").contains(cell(cells, AUTH))
                && Set.of("op", "opc").contains(cell(cells, OP_TYPE));
    }

    private static String cell(List<String> cells, int position) {
        return position < cells.size() ? cells.get(position).toLowerCase(Locale.ROOT) : "";
    }
}
