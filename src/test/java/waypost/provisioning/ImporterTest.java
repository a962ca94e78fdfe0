package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static waypost.hss.store.TestHss.IDENTITIES;
import static waypost.hss.store.TestHss.draft;
import static waypost.hss.store.TestHss.id;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import waypost.auth.DigestAlgorithm;
import waypost.hss.Subscriber;
import waypost.hss.Subscription;
import waypost.provisioning.ImportReport.Problem;

class ImporterTest extends Importing {
    private static final String KEYS = "000102030405060708090a0b0c0d0e0f,101112131415161718191a1b1c1d1e1f";
    private static final String CLEAN = """
            private_id,public_ids,password,k,opc
            alice@ims.test,sip:alice@ims.test tel:+12125550101,grüß€,,
            bob@ims.test,sip:bob@ims.test,,%s
            """.formatted(KEYS);
    private static final String USER_DATA = """
            <?xml version="1.0" encoding="UTF-8"?>
            <IMSSubscription>
              <PrivateID>erin@ims.test</PrivateID>
              <ServiceProfile>
                <PublicIdentity><Identity>sip:Erin@ims.test</Identity></PublicIdentity>
                <PublicIdentity><BarringIndication>1</BarringIndication><Identity>tel:12125550105</Identity></PublicIdentity>
                <InitialFilterCriteria>
                  <Priority>3</Priority>
                  <ApplicationServer><ServerName>sip:mailbox.test</ServerName></ApplicationServer>
                </InitialFilterCriteria>
              </ServiceProfile>
              <ServiceProfile>
                <PublicIdentity><Identity>sip:desk@ims.test</Identity></PublicIdentity>
              </ServiceProfile>
            </IMSSubscription>
            """;

    private final Exporter exporter = new Exporter(subscribers, IDENTITIES);

    private static Named<byte[]> saved(String how, String text, String charset) {
        return Named.of(how, text.getBytes(Charset.forName(charset)));
    }

    static Stream<Named<byte[]>> asSpreadsheetsSaveIt() {
        return Stream.of(
                saved("clean", CLEAN, "UTF-8"),
                saved("byte-order mark and CRLF", "\uFEFF" + CLEAN.replace("\n", "\r\n"), "UTF-8"),
                saved("UTF-16 with tabs", "\uFEFF" + CLEAN.replace(',', '\t'), "UTF-16LE"),
                saved("UTF-16 with no mark", CLEAN, "UTF-16BE"),
                saved("Windows-1252 with semicolons", "sep=;\n" + CLEAN.replace(',', ';'), "windows-1252"),
                saved("other letter case", CLEAN.replace("private_id,public_ids", "Private ID,PUBLIC_IDS"), "UTF-8"),
                saved("empty rows", CLEAN.replace("\n", "\n,,,,\n\n"), "UTF-8"),
                saved("a title", "Lab \"phones, March,,,\n\n" + CLEAN, "UTF-8"),
                saved(
                        "spaces and old Mac line ends",
                        CLEAN.replace(",", "\u00a0, ").replace('\n', '\r'),
                        "UTF-8"));
    }

    @ParameterizedTest
    @MethodSource("asSpreadsheetsSaveIt")
    void givesTheSameSubscribersHoweverTheFileWasSaved(byte[] file) {
        ImportReport report = importer.run(file, false, Progress.IGNORED);
        assertThat(report.problems()).isEmpty();
        assertThat(report.created()).isEqualTo(2);
        assertThat(everyone())
                .extracting(Subscriber::publicIds, Subscriber::hasSimKeys)
                .containsExactly(
                        tuple(List.of("sip:alice@ims.test", "tel:+12125550101"), false),
                        tuple(List.of("sip:bob@ims.test"), true));
        assertThat(test.hss().digest(id("alice")).join().orElseThrow().ha1("alice", "MD5"))
                .isEqualTo(DigestAlgorithm.MD5.ha1("alice", "ims.test", "grüß€"));
    }

    @Test
    void namesEveryBadLineAndColumnAndStoresNothing() {
        test.add("zoe");
        ImportReport report = imported("""
                A title
                Private_ID,Public_IDs,Password,Ki,OPc
                a,"sip:a@ims.test
                sip:a2@ims.test",p
                b,sip:b@ims.test,,12,34

                c,sip:a@ims.test,p
                d,sip:zoe@ims.test,p
                e,+1 212 555 0101,p
                f,sip:f@ims.test,p,,,surplus
                a,sip:g@ims.test,p
                h,sip:h@ims.test,
                """);
        assertThat(report.problems())
                .extracting(Problem::line, Problem::column)
                .containsExactly(
                        tuple(5, "Ki"),
                        tuple(7, "Public_IDs"),
                        tuple(8, "Public_IDs"),
                        tuple(9, "Public_IDs"),
                        tuple(10, ""),
                        tuple(11, "Private_ID"),
                        tuple(12, "Password"));
        assertThat(subscribers.count()).isOne();
    }

    @Test
    void aDryRunCountsAndARealOneShowsProgress() {
        test.add("alice");
        ImportReport report = importer.run(CLEAN.getBytes(UTF_8), true, Progress.IGNORED);
        assertThat(List.of(report.created(), report.replaced(), subscribers.count()))
                .containsExactly(1, 1, 1);
        List<String> steps = new ArrayList<>();
        importer.run(CLEAN.getBytes(UTF_8), false, (done, total) -> steps.add(done + "/" + total));
        assertThat(steps).containsExactly("0/2", "2/2");
    }

    @Test
    void derivesIdentitiesFromASimList() {
        ImportReport report = imported("iccid,IMSI,Ki,OPc,MSISDN\n89,=\"001010000000001\"," + KEYS + ",12125550101\n"
                + "89,'001010000000002," + KEYS + ",\n");
        String realm = "@ims.mnc001.mcc001.3gppnetwork.org";
        assertThat(everyone())
                .extracting(Subscriber::privateId, Subscriber::publicIds, Subscriber::barredIds)
                .containsExactly(
                        tuple(
                                "001010000000001" + realm,
                                List.of("sip:+12125550101@ims.test", "tel:+12125550101", "sip:001010000000001" + realm),
                                List.of("sip:001010000000001" + realm)),
                        tuple(
                                "001010000000002" + realm,
                                List.of("sip:imsi-001010000000002@ims.test", "sip:001010000000002" + realm),
                                List.of("sip:001010000000002" + realm)));
        assertThat(report.warnings()).anyMatch(warning -> warning.contains("registers at " + realm.substring(1)));
    }

    @Test
    void aNumberOnEveryCardIsAPlaceholderButOnSomeIsAFault() {
        String list = "imsi,ki,opc,msisdn\n001010000000001," + KEYS + ",5550000000\n001010000000002," + KEYS
                + ",5550000000\n";
        assertThat(imported(list + "001010000000003," + KEYS + ",5550000001").problems())
                .extracting(Problem::line, Problem::column)
                .containsExactly(tuple(3, "msisdn"));
        assertThat(imported(list).warnings()).anyMatch(warning -> warning.contains("placeholder"));
        assertThat(subscribers.owner(id("tel:+5550000000"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            imsi       | 9.017E+14     | turned this cell into 9.017E+14
            imsi       | "9,017E+14"   | turned this cell into 9,017E+14
            imsi       | 1010000000001 | leading zeros
            imsi       | 00101         | 15 digits
            private_id | 9.017E+14     | turned this cell into 9.017E+14
            private_id | 1010000000001 | leading zeros
            """)
    void refusesAnImsiThatASpreadsheetDamaged(String column, String cell, String cause) {
        assertThat(imported(column + ",ki,opc\n" + cell + "," + KEYS).problems())
                .singleElement()
                .satisfies(problem -> {
                    assertThat(problem.line()).isEqualTo(2);
                    assertThat(problem.column()).isEqualTo(column);
                    assertThat(problem.message()).contains(cause);
                });
    }

    @Test
    void readsNumbersWhoseThousandsAreGrouped() {
        imported("imsi,ki,opc,msisdn\n\"901,700,000,000,001\"," + KEYS + ",12\u00a0125\u00a0550\u00a0101");
        assertThat(subscribers.owner(id("tel:+12125550101")).orElseThrow().privateId())
                .startsWith("901700000000001@");
    }

    @ParameterizedTest
    @CsvSource({"josé,GBK", "Борис,windows-1251", "josÃ© ÿ,windows-1252"})
    void refusesAnotherCodePageOrAMixOfTwo(String name, String charset) {
        byte[] file = CLEAN.replace("bob@ims.test,sip", name + ",sip")
                .replace("grüß€", "p")
                .getBytes(Charset.forName(charset));
        assertThat(importer.run(file, false, Progress.IGNORED).problems())
                .extracting(Problem::line, problem -> problem.message().endsWith("save it as UTF-8."))
                .containsExactly(tuple(3, true));
    }

    @Test
    void saysWhyAFileCannotBeReadAtAll() {
        Map.of(
                        "", "empty",
                        "a,b\n1,2", "No header",
                        "private_id,password\n", "no subscribers",
                        "private_id,password\na,\"p", "quoted cell",
                        "imsi,k,ki\n", "Two columns",
                        "PK\3\4", "save the sheet as CSV",
                        "<html/>", "Expected <IMSSubscription>")
                .forEach((file, cause) ->
                        assertThat(imported(file).problems().get(0).message()).contains(cause));
    }

    @Test
    void userDataKeepsSecretsAndGivesEachIdentityItsProfile() {
        test.add("erin");
        assertThat(importer.run(USER_DATA.getBytes(StandardCharsets.UTF_16), false, Progress.IGNORED)
                        .replaced())
                .isOne();
        Subscriber erin = subscribers.get("erin@ims.test").orElseThrow();
        assertThat(erin.hasPassword()).isTrue();
        assertThat(erin.barredIds()).containsExactly("tel:+12125550105");
        Subscription before =
                test.hss().profile(id("erin")).join().orElseThrow().subscription();
        assertThat(before.identities())
                .extracting(identity -> identity.criteria().criteria().size())
                .containsExactly(1, 1, 0);

        String exported = exporter.userData("erin@ims.test").orElseThrow();
        startEmpty();
        assertThat(imported(exported).created()).isOne();
        assertThat(test.hss().profile(id("erin")).join().orElseThrow().subscription())
                .isEqualTo(before);
    }

    @Test
    void brokenUserDataIsRefusedWithItsLine() {
        assertThat(imported(USER_DATA.replace(">3<", ">soon<")).problems())
                .extracting(Problem::line)
                .containsExactly(8);
    }

    @Test
    void anExportHoldsNoFormulaAndImportsToTheSameSubscribers() throws IOException {
        subscribers.put(
                "=1+1;=2",
                draft("{'publicIds':['a','b'],'barredIds':['b'],'service':true,'media':'no video',"
                        + "'capabilities':[1,2],'barred':true}"));
        subscribers.put("+12125550101@ims.test", draft("{'publicIds':['c'],'applicationServer':'sip:as.test'}"));
        imported(USER_DATA.strip());
        List<Subscriber> before = everyone();
        StringWriter csv = new StringWriter();
        exporter.csv(csv);
        assertThat(csv.toString()).contains("'=1+1;'=2").doesNotContainPattern("(?m)(^|[,;])\"?[=+@-]");

        startEmpty();
        assertThat(imported(csv.toString()).problems()).isEmpty();
        assertThat(everyone())
                .usingRecursiveFieldByFieldElementComparatorIgnoringFields("ifc")
                .isEqualTo(before);
        assertThat(everyone().get(2).ifc())
                .isEqualToIgnoringWhitespace(before.get(2).ifc());
    }
}
