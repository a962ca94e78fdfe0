package waypost.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.Charset;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class XmlTest {
    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, BOM", "UTF-16LE, BOM", "UTF-16BE, BOM", "windows-1252, ''", "ISO-8859-1, ''"})
    void readsByteOrderMarksAndDeclaredEncodings(String charset, String mark) {
        String declared = charset.startsWith("UTF-16") ? "UTF-16" : charset;
        String text = (mark.isEmpty() ? "" : "\uFEFF") + "<?xml version='1.0' encoding='" + declared + "'?><a>Zoë</a>";

        assertThat(XmlParser.STANDARD
                        .parse(text.getBytes(Charset.forName(charset)))
                        .text())
                .isEqualTo("Zoë");
        assertThat(XmlParser.STANDARD.parse(text).text()).isEqualTo("Zoë");
    }

    @Test
    void refusesAnyDoctype() {
        assertThatThrownBy(() -> XmlParser.STANDARD.parse("<!DOCTYPE a [<!ENTITY e 'x'>]><a>&e;</a>"))
                .hasMessage("line 1: a DOCTYPE is not allowed");
    }

    @Test
    void namesTheLimitThatWasPassed() {
        XmlParser parser = new XmlParser(30, 2);

        assertThat(parser.parse("<a><b/></a>").children()).hasSize(1);
        assertThatThrownBy(() -> parser.parse("<a><b><c/></b></a>")).hasMessageContaining("limit of 2");
        assertThatThrownBy(() -> parser.parse("<a>" + "x".repeat(30) + "</a>"))
                .hasMessageContaining("limit of 30 bytes");
        assertThat(parser.parse("<again/>").localName()).isEqualTo("again");
    }

    @Test
    void countsLinesFromTheTopOfTheFile() {
        assertThat(XmlParser.STANDARD
                        .parse("\n\n<?xml version='1.0'?>\n<a>\n<b/></a>")
                        .child("b")
                        .line())
                .isEqualTo(5);
        assertThatThrownBy(() -> XmlParser.STANDARD.parse("<a>\n<b>\n</a>")).hasMessageStartingWith("line 3: ");
    }

    @Test
    void badBytesAreAFaultLikeAnyOther() {
        assertThatThrownBy(() -> XmlParser.STANDARD.parse(new byte[] {'<', 'a', '>', (byte) 0xFF}))
                .isInstanceOf(XmlException.class);
        assertThatThrownBy(() -> XmlParser.STANDARD.parse(new byte[0])).isInstanceOf(XmlException.class);
        assertThatThrownBy(() -> XmlParser.STANDARD.parse("<?xml version='1.0' encoding='nope'?><a/>".getBytes(UTF_8)))
                .hasMessageContaining("nope");
    }

    @ParameterizedTest
    @ValueSource(strings = {"</a><b/>", "\"/><x y=\"", "a]]>b", "&amp;", "one\r\ntwo\tthree", "😀"})
    void textStaysText(String text) {
        XmlElement read = XmlParser.STANDARD.parse(
                XmlWriter.document(XmlElement.of("", "a").with("v", text).withText(text)));

        assertThat(read.text()).isEqualTo(text);
        assertThat(read.attribute("v")).isEqualTo(text);
        assertThat(read.children()).isEmpty();
    }

    @Test
    void replacesCharactersThatXmlCannotHold() {
        byte[] written = XmlWriter.document(XmlElement.of("", "a").withText("x\0\uD800y"));

        assertThat(XmlParser.STANDARD.parse(written).text()).isEqualTo("x\uFFFD\uFFFDy");
    }

    @Test
    void anElementKeepsItsNamespacesWhereverItIsMoved() {
        XmlElement moved = XmlParser.STANDARD
                .parse("<a xmlns:p='urn:one'><b p:v='1'/></a>")
                .child("b");
        XmlElement home =
                XmlElement.of("urn:home", "home").declare("p", "urn:other").add(moved);

        XmlElement read = XmlParser.STANDARD.parse(XmlWriter.document(home)).child("", "b");

        assertThat(read.attribute("urn:one", "v")).isEqualTo("1");
    }

    @Test
    void anElementMayHaveOnlySoManyAttributesAndNamespacesUnlessItIsStored() {
        String most = IntStream.range(0, 64)
                .mapToObj(n -> " a" + n + "='' xmlns:n" + n + "='x'")
                .collect(Collectors.joining());

        assertThat(XmlParser.STANDARD.parse("<a" + most + "/>").attributes()).hasSize(64);
        assertThatThrownBy(() -> XmlParser.STANDARD.parse("<a xmlns='x'" + most + "/>"))
                .hasMessageContaining("more than 128 attributes");
        assertThat(XmlParser.forStored(1).parse("<a xmlns='x'" + most + "/>").declarations())
                .hasSize(65);
    }
}
