package waypost.scscf.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.scscf.binding.Binding;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;

class PlanTest {
    private static final String MMTEL = "+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel\"";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Subject             | none                                   | desk camera robot plain
            Accept-Contact      | *;video                                | camera plain desk robot
            Accept-Contact      | *;video;require                        | camera plain robot
            Accept-Contact      | *;+sip.video;require;explicit          | camera plain
            Accept-Contact      | *;mobility="!fixed";require;explicit   | camera plain
            Accept-Contact      | *;priority="#>=20";require;explicit    | desk plain
            Accept-Contact      | *;priority="#31:40";require;explicit   | plain
            Reject-Contact      | *;automata                             | desk camera plain
            Reject-Contact      | *;automata;video                       | desk camera robot plain
            Request-Disposition | no-fork                                | desk
            Request-Disposition | sequential                             | desk, camera, robot, plain
            """)
    void preferencesFilterAndRank(String header, String value, String expected) {
        assertThat(plan(
                        request("INVITE").with(header, value),
                        "<sip:desk@h>;video=\"FALSE\";mobility=\"fixed\";priority=\"#10:30\"",
                        "<sip:camera@h>;video;mobility=\"mobile\"",
                        "<sip:robot@h>;automata",
                        "<sip:plain@h>"))
                .isEqualTo(expected);
    }

    @Test
    void escapesInAFeatureValueDoNotMatter() {
        SipRequest request = request("INVITE")
                .with(
                        "Accept-Contact",
                        "*;+g.3gpp.icsi-ref=\"urn:urn-7%3a3gpp-service.ims.icsi.mmtel\";require;explicit");

        assertThat(plan(request, "<sip:volte@h>;" + MMTEL, "<sip:other@h>;audio"))
                .isEqualTo("volte");
    }

    @Test
    void theMethodFiltersUnlessThatLeavesNobody() {
        String voice = "<sip:voice@h>;methods=\"INVITE,BYE\"";
        String text = "<sip:text@h>;methods=\"MESSAGE\"";

        assertThat(plan(request("MESSAGE"), voice, text)).isEqualTo("text");
        assertThat(plan(request("OPTIONS"), voice, text)).isEqualTo("voice text");
    }

    @Test
    void qMakesRoundsAndAnInstanceIsOneDevice() {
        String instance = ";+sip.instance=\"<urn:a>\";reg-id=";

        assertThat(plan(
                        request("INVITE"),
                        "<sip:low@h>;q=0.1",
                        "<sip:wifi@h>" + instance + 1,
                        "<sip:lte@h>" + instance + 2,
                        "<sip:odd@h>;q=high"))
                .isEqualTo("wifi/lte odd, low");
    }

    /** The rounds, between commas. The first contact is the newest. */
    private static String plan(SipRequest request, String... contacts) {
        List<Binding> bindings = IntStream.range(0, contacts.length)
                .mapToObj(i -> new Binding(NameAddress.parse(contacts[i]), List.of(), "", "", "", 1, 0, -i, 1))
                .toList();
        return Plan.of(request, CallerPreferences.apply(request, bindings), 10).rounds().stream()
                .map(round -> round.stream()
                        .map(device -> device.flows().stream()
                                .map(flow -> flow.contact().uri().user())
                                .collect(Collectors.joining("/")))
                        .collect(Collectors.joining(" ")))
                .collect(Collectors.joining(", "));
    }

    private static SipRequest request(String method) {
        NameAddress bob = NameAddress.parse("<sip:bob@ims.test>");
        return SipRequest.of(method, bob.uri(), bob, bob, "call", 1);
    }
}
