package waypost.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import waypost.identity.Identities;

/** A Jazzer target: a table is refused with a place, or each of its cells can be read. */
public final class CsvFuzz {
    private static final Identities IDENTITIES = new Identities("ims.test", uri -> false, "US", "");

    private CsvFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            String text = FileText.of(input).text();
            List<Row> rows = Row.below(Header.find(text), text);
            RowIdentities ids = new RowIdentities(IDENTITIES, rows, new Batch());
            for (Row row : rows) {
                row.checkWidth();
                ids.privateId(row);
                Arrays.stream(Column.values()).forEach(column -> RowIdentities.listed(row, column));
            }
        } catch (BadInput refused) {
            assertThat(refused).message().isNotBlank();
        }
    }
}
