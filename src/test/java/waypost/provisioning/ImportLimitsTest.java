package waypost.provisioning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.provisioning.ImportReport.Problem;

/** What a report may hold, and what a reader may keep. */
class ImportLimitsTest extends Importing {
    @ParameterizedTest
    @ValueSource(strings = {"<b>x</b>", "tel:+12x"})
    void aFaultQuotesACellThatIsWrittenAsAnAddress(String cell) {
        assertThat(imported("private_id,public_ids,password\nann," + cell + ",secret")
                        .problems())
                .singleElement()
                .extracting(Problem::message)
                .asString()
                .contains(cell.substring(1, cell.length() - 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"0f1e2d3c4b5a69788796a5b4c3d2e1f0", "Tr0ub4dor", "two w0rds"})
    void noFaultRepeatsASecretWhicheverColumnItSlippedInto(String secret) {
        List<String> titles = List.of(
                "private_id",
                "public_ids",
                "barred_ids",
                "imsi",
                "msisdn",
                "k",
                "opc",
                "amf",
                "sqn",
                "barred",
                "service",
                "media",
                "capabilities",
                "application_server",
                "ifc",
                "password");
        for (int column = 0; column < titles.size() - 1; column++) {
            StringBuilder file = new StringBuilder(String.join(",", titles));
            // Twice, since the same secret in two rows makes a conflict of what is otherwise a good identity.
            for (String name : List.of("a", "b")) {
                List<String> cells = new ArrayList<>(Collections.nCopies(titles.size(), ""));
                cells.set(titles.indexOf("imsi") == column ? 1 : 0, name);
                cells.set(column, secret);
                file.append('\n').append(String.join(",", cells)).append("p");
            }
            ImportReport report = imported(file.toString());
            if (!"application_server".equals(titles.get(column))) {
                assertThat(report.problems()).as(titles.get(column)).isNotEmpty();
            }
            assertThat(report.toString().toLowerCase(Locale.ROOT))
                    .doesNotContain(
                            secret.substring(secret.length() - 5),
                            secret.substring(0, 5).toLowerCase(Locale.ROOT));
            startEmpty();
        }
    }

    @Test
    void brokenJsonIsNotQuoted() {
        assertThat(imported("{\"imsi\":\"001010000000001\",\n\"k\":Tr0ub4dor}").problems())
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem.line()).isEqualTo(2);
                    assertThat(problem.message()).contains("JSON is broken").doesNotContain("Tr0ub");
                });
    }

    @Test
    void countsEveryProblemAndListsTheFirstThousand() {
        ImportReport report = imported("private_id,password,barred\nfirst,,\n" + "a,p,perhaps\n".repeat(3000));
        assertThat(report.problemCount()).isEqualTo(3001);
        assertThat(report.problems())
                .extracting(Problem::line)
                .isEqualTo(IntStream.rangeClosed(2, 1001).boxed().toList());
    }

    static Stream<Named<String>> endlessRecords() {
        int tooMany = TextReader.LONGEST_RECORD + 100_000;
        return Stream.of(
                Named.of("cells", "private_id,password\n" + "a,p\n".repeat(200) + ",".repeat(tooMany)),
                Named.of("an open quote", "private_id,password\na,\"" + "p\n".repeat(tooMany / 2)),
                Named.of("JSON", "{\"imsi\":[" + "1,".repeat(tooMany / 2)),
                Named.of("XML", "<IMSSubscription>" + "<a/>".repeat(tooMany / 4)));
    }

    @ParameterizedTest
    @MethodSource("endlessRecords")
    void oneRecordHasALimit(String file) {
        assertThat(imported(file).problems())
                .anyMatch(problem -> problem.message().contains("1500000 characters"));
    }

    @Test
    void xmlHasNoDoctypeAndLimitedDepthAndNames() {
        String names = IntStream.range(0, 2001).mapToObj(i -> "<n" + i + "/>").collect(Collectors.joining());
        assertThat(imported("<all>" + names + "</all>").problems().get(0).message())
                .contains("different names");
        assertThat(imported("<a>".repeat(33)).problems().get(0).message()).contains("nests deeper");
        assertThat(imported("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>")
                        .problems()
                        .get(0)
                        .message())
                .contains("DOCTYPE");
    }
}
