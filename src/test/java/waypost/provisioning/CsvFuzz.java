package waypost.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import waypost.hss.store.TestHss;
import waypost.storage.TestDatabases;

/** A Jazzer target: a file of any format is accepted, or refused with a reason. */
public final class CsvFuzz {
    private static final Importer IMPORTER =
            new Importer(TestHss.on(TestDatabases.inMemory()).subscribers(), TestHss.IDENTITIES);

    private CsvFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        assertThat(IMPORTER.run(input, true, Progress.IGNORED).problems())
                .allSatisfy(problem -> assertThat(problem.message()).isNotBlank());
    }
}
