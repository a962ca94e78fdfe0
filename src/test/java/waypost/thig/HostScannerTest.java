package waypost.thig;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HostScannerTest {
    private final HostScanner scanner = new HostScanner(new Border("token").inside);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <sip:bob@10.0.0.2:5060;user=phone> | <sip:bob@home.test;user=phone>
            id-10.0.0.2, and 10.0.0.3.         | id-home.test, and home.test.
            Replaces=1%4010.0.0.2%3Bto-tag     | Replaces=1%40home.test%3Bto-tag
            <sip:[fd00::2]:5070>               | <sip:home.test>
            received=FD00:0:0::0002;x          | received=home.test;x
            <sip:scscf@core.home.test>         | <sip:scscf@home.test>
            <http://Core.Home.Test:8080/x>     | <http://home.test/x>
            <sip:conf@as.vendor.example>       | <sip:conf@home.test>
            """)
    void innerHostsGiveWayToTheHomeDomain(String text, String scrubbed) {
        assertThat(scanner.scrub(text)).isEqualTo(scrubbed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<sip:thig@192.0.2.1:5060>",
                "110.0.0.2 10.0.1.2 1.10.0.0.2",
                "<sip:phone@[fd00::2]:5080>",
                "<sip:bob@sales.home.test>",
                "orig-ioi=sub.home.test",
                "myhome.test",
                "Sat, 13 Nov 2010 23:29:00 GMT",
                "[ [: ::: 198.51.100.1:99999999999 a."
            })
    void allElseStays(String text) {
        assertThat(scanner.scrub(text)).isSameAs(text);
    }
}
