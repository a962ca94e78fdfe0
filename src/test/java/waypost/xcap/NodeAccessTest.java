package waypost.xcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Refusal;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

class NodeAccessTest {
    private static final XmlElement ROOT = XmlParser.STANDARD.parse(
            "<r xmlns='urn:r' xmlns:o='urn:o'><a n='1'/><a n='x/]y'/><!--kept--><o:b o:k='v'>t</o:b></r>");

    private static NodeAccess at(String selector) {
        return new NodeAccess(ROOT, NodeSelector.parse(selector, "xmlns(p=urn:o)", "urn:r"));
    }

    private static String content(XmlElement root) {
        String text = XmlWriter.fragment(root, Map.of()).replace('"', '\'');
        return text.substring(text.indexOf('>') + 1, text.lastIndexOf('<'));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            r/a[1]            | <a n="1"/>
            r/a[@n="x/]y"]    | <a n="x/]y"/>
            r/a[2][@n='x/]y'] | <a n="x/]y"/>
            */*[3]            | <o:b o:k="v">t</o:b>
            r/p:b/@p:k        | "v"
            r/p:b/namespace::* | <o:b xmlns:o="urn:o" xmlns="urn:r"/>
            """)
    void selectsOneNode(String selector, String expected) {
        assertThat(at(selector).get()).contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"r/a", "r/b", "r/a[0]", "r/a[3]", "r/a[1]/@missing", "x/a[1]"})
    void selectsNothingUnlessExactlyOneMatches(String selector) {
        assertThat(at(selector).get()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"r/", "/r", "r//a", "r/a[", "r/a[@n=1]", "r/q:a", "@n", "r/@n/a", "r/a[@n='<']", "r/@xmlns"})
    void refusesWhatIsNoSelector(String selector) {
        assertThatThrownBy(() -> at(selector)).isInstanceOf(Refusal.class);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            r/a[@n="2"]    | <a n="2"/> | <a n='1'/><a n='x/]y'/><a n='2'/><!--kept-->
            r/a[2][@n="2"] | <a n="2"/> | <a n='1'/><a n='2'/><a n='x/]y'/><!--kept-->
            r/a[1][@n="2"] | <a n="2"/> | <a n='2'/><a n='1'/><a n='x/]y'/><!--kept-->
            r/a[1]         | <a n="2"/> | <a n='2'/><a n='x/]y'/><!--kept-->
            r/p:c          | <o:c/>     | <a n='1'/><a n='x/]y'/><!--kept--><o:b o:k='v'>t</o:b><o:c/>
            r/a[1]/@m      | "&lt;"     | <a n='1' m='&lt;'/><a n='x/]y'/><!--kept-->
            r/a[1]/@n      | bare       | <a n='bare'/><a n='x/]y'/><!--kept-->
            """)
    void putsANodeWhereTheSelectorSays(String selector, String body, String expectedStart) {
        assertThat(content(at(selector).put(body))).startsWith(expectedStart);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            r/a[@n="2"]    | <a n="3"/>  | cannot-insert
            r/a[5]         | <a/>        | cannot-insert
            r/a[@n="1"]/@n | "2"         | cannot-insert
            other          | <other/>    | cannot-insert
            r/c/d          | <d/>        | no-parent
            r/c            | <c/><c/>    | not-xml-frag
            r/c            | <c>         | not-xml-frag
            r/a[1]/@m      | "1" k="2"   | not-xml-att-value
            """)
    void refusesAPutThatCouldNotBeReadBack(String selector, String body, String condition) {
        assertThatThrownBy(() -> at(selector).put(body))
                .isInstanceOfSatisfying(
                        Conflict.class,
                        conflict -> assertThat(conflict.report()).contains("<" + condition));
    }

    @Test
    void deletesOnlyWhenARepeatWouldDeleteNoMore() {
        assertThat(content(at("r/a[2]").delete())).startsWith("<a n='1'/><!--kept-->");
        assertThatThrownBy(() -> at("r/a[1]").delete()).isInstanceOf(Conflict.class);
        assertThatThrownBy(() -> at("r").delete()).isInstanceOf(Conflict.class);
    }
}
