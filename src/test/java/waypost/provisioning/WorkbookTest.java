package waypost.provisioning;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static waypost.hss.store.TestHss.id;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import waypost.auth.DigestAlgorithm;
import waypost.hss.Subscriber;
import waypost.provisioning.ImportReport.Problem;

class WorkbookTest extends Importing {
    private static final String HEADER = """
            <row r="1"><c r="A1" t="inlineStr"><is><t>Phones of the lab</t></is></c></row>
            <row r="3"><c r="A3" t="s"><v>0</v></c><c r="B3" t="s"><v>1</v></c><c r="D3" t="s"><v>2</v></c></row>""";

    /** A hidden sheet, one of notes that is listed twice and must be read once, and the list. Style 1 pads with zeros, and style 2 is a date. */
    private static byte[] workbook(String rows, int megabytesOfPadding) throws IOException {
        Map<String, String> parts = Map.of(
                "xl/workbook.xml",
                """
                <workbook xmlns:r="urn:r"><sheets><sheet name="Old" state="hidden" r:id="c"/>
                <sheet name="Notes" r:id="b"/><sheet name="Notes again" r:id="b"/><sheet name="List" r:id="a"/></sheets></workbook>""",
                "xl/_rels/workbook.xml.rels",
                """
                <Relationships><Relationship Id="a" Target="/xl/list.xml"/><Relationship Id="b" Target="notes.xml"/>
                <Relationship Id="c" Target="old.xml"/></Relationships>""",
                "xl/sharedStrings.xml",
                """
                <sst><si><t>username</t></si><si><t>password</t></si><si><t>number</t></si>
                <si><r><t>a&amp;b </t></r><r><t>_x0063_</t></r><rPh><t>reading</t></rPh></si></sst>""",
                "xl/styles.xml",
                """
                <styleSheet><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="14"/></cellXfs></styleSheet>""",
                "xl/old.xml",
                sheet(HEADER),
                "xl/notes.xml",
                sheet("<row><c t=\"str\"><v>Ask before you change this</v></c></row>"),
                "xl/list.xml",
                sheet(HEADER + rows));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Map.Entry<String, String> part : parts.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                zip.write(part.getValue().getBytes(UTF_8));
            }
            zip.putNextEntry(new ZipEntry("padding"));
            byte[] megabyte = new byte[1 << 20];
            for (int i = 0; i < megabytesOfPadding; i++) {
                zip.write(megabyte);
            }
        }
        return bytes.toByteArray();
    }

    private static String sheet(String rows) {
        return "<worksheet xmlns=\"urn:main\"><sheetData>" + rows + "</sheetData></worksheet>";
    }

    private static String row(int number, String name, String password, String telephone) {
        return "<row r=\"" + number + "\"><c t=\"inlineStr\"><is><t>" + name + "</t></is></c><c " + password
                + "</c><c r=\"D" + number + "\"><v>" + telephone + "</v></c></row>";
    }

    private static ImportReport imported(byte[] file) {
        return importer.run(file, false, Progress.IGNORED);
    }

    private static void assertPassword(String name, String password) {
        assertThat(test.hss().digest(id(name)).join().orElseThrow().ha1(name, "MD5"))
                .isEqualTo(DigestAlgorithm.MD5.ha1(name, "ims.test", password));
    }

    @Test
    void readsTheCellsAsTheyWereTyped() throws IOException {
        ImportReport report = imported(workbook(
                row(4, "ann", "t=\"s\"><v>3</v>", "12125550161") + row(9, "ben", "s=\"1\"><v>7</v>", "1.2125550162E10"),
                0));
        assertThat(report.problems()).isEmpty();
        assertThat(report.warnings())
                .hasSize(2)
                .allMatch(warning -> warning.matches("The sheet (Old|Notes) was not read.*"));
        assertPassword("ann", "a&b c");
        assertPassword("ben", "0007");
        assertThat(subscribers.owner(id("tel:+12125550162")).map(Subscriber::privateId))
                .contains("ben@ims.test");
    }

    @Test
    void refusesCellsThatTheSpreadsheetChanged() throws IOException {
        ImportReport report = imported(workbook(
                row(4, "ann", "s=\"2\"><v>45000</v>", "1")
                        + row(6, "ben", "><v>1.23456789012346E+19</v>", "2")
                        + row(7, "cat", "><f>A1</f>", "3"),
                0));
        assertThat(report.problems())
                .extracting(Problem::line, Problem::column)
                .containsExactly(tuple(4, "password"), tuple(6, "password"), tuple(7, "password"));
    }

    @Test
    void refusesOneThatIsCutShortOrUnpacksBeyondTheLimit() throws IOException {
        byte[] whole = workbook("", 0);
        assertThat(imported(Arrays.copyOf(whole, whole.length / 2))
                        .problems()
                        .get(0)
                        .message())
                .contains("cut short");
        assertThat(imported(workbook("", 256)).problems().get(0).message()).contains("over 256 MB");
    }
}
