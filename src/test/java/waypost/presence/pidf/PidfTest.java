package waypost.presence.pidf;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import waypost.xml.XmlElement;

class PidfTest {
    private static final String RICH = """
            <tuple id="phone"><status><basic>open</basic><x:secret/></status><r:class>work</r:class>
              <contact>sip:a@ims.test</contact><note>tuple note</note></tuple>
            <tuple id="mail"><status><basic>closed</basic></status><contact>mailto:a@ims.test</contact></tuple>
            <note>top note</note>
            <d:person id="me"><r:activities><r:busy/></r:activities><r:mood><r:sad/></r:mood>
              <r:user-input idle-threshold="60" last-input="2030-01-01T00:00:00Z">idle</r:user-input></d:person>
            <d:device id="pc"><d:deviceID>urn:uuid:1</d:deviceID></d:device>""";

    private static XmlElement read(String content) {
        String document = "<presence xmlns='%s' xmlns:d='%s' xmlns:r='%s' xmlns:x='urn:x' entity='x'>%s</presence>"
                .formatted(Pidf.NAMESPACE, Pidf.DATA_MODEL, Pidf.RPID, content);
        return PidfReader.read(document.getBytes(UTF_8), 10_000);
    }

    private static String text(XmlElement presence) {
        return new String(Pidf.write(presence, "sip:a@ims.test"), UTF_8);
    }

    private static String seenWith(Permission... permissions) {
        return text(new View(Set.of(permissions)).of(read(RICH)));
    }

    @Test
    void repairsOrderAndValuesAndKeepsExtensions() {
        XmlElement presence = read("""
                <d:person id="p"><d:note>n</d:note><r:activities><r:away/></r:activities></d:person>
                <tuple id="t"><timestamp>yesterday</timestamp><contact priority="7">sip:a@b</contact>
                  <status><x:online a="1">kept</x:online><basic>unknown</basic></status></tuple>""");

        assertThat(text(presence))
                .contains("<tuple id=\"t\"><status><x:online xmlns:x=\"urn:x\" a=\"1\">kept</x:online></status>"
                        + "<contact>sip:a@b</contact></tuple><dm:person id=\"p\">"
                        + "<rpid:activities><rpid:away/></rpid:activities><dm:note>n</dm:note></dm:person>");
    }

    @Test
    void devicesWithTheSameIdsMergeWithTheLatestFirstAndTheOldestKeepingItsId() {
        String device = "<d:person id='1p'/><tuple id='t'><status><basic>%s</basic></status></tuple>";

        XmlElement merged = PidfMerge.of(List.of(
                new PidfMerge.Source(read(device.formatted("open")), 1),
                new PidfMerge.Source(read(device.formatted("closed")), 2)));

        assertThat(merged.children())
                .extracting(part -> part.attribute("id"))
                .containsExactly("t-2", "t", "_1p-2", "_1p");
        assertThat(text(merged)).containsSubsequence("closed", "open");
        assertThat(Summary.of(merged).status()).isEqualTo("open");
    }

    @Test
    void noPermissionShowsNothing() {
        assertThat(new View(Set.of()).of(read(RICH)).children()).isEmpty();
    }

    @Test
    void aServiceShowsOnlyItsStatusAndContactUnlessMoreIsGranted() {
        assertThat(seenWith(new Permission.Selected("tuple", "class", "work")))
                .contains("<basic>open</basic>", "<contact>sip:a@ims.test</contact>")
                .doesNotContain("mailto", "note", "secret", "work", "person", "device");
        assertThat(seenWith(new Permission.Selected("tuple", "service-uri-scheme", "mailto")))
                .contains("mailto")
                .doesNotContain("open");
        assertThat(seenWith(
                        new Permission.AllOf("tuple"),
                        new Permission.Attribute("note"),
                        new Permission.UnknownAttribute("urn:x", "secret")))
                .contains("tuple note", "top note", "secret");
    }

    @Test
    void aPersonShowsOnlyTheGrantedAttributes() {
        assertThat(seenWith(
                        new Permission.AllOf("person"),
                        new Permission.Attribute("activities"),
                        new Permission.UserInput("thresholds")))
                .contains("<rpid:busy/>", "idle-threshold")
                .doesNotContain("sad", "last-input", "tuple");
    }
}
