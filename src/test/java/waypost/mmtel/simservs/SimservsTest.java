package waypost.mmtel.simservs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.identity.Identities;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

class SimservsTest {
    private static final String BARS = "<allow>false</allow>";
    private static final String FORWARDS = "<forward-to><target>sip:vm@other.test:5070?Subject=x</target></forward-to>";

    private final Identities identities = new Identities("ims.test", uri -> false, "", "");
    private final SimservsReader reader = new SimservsReader(identities);

    private static String rule(String id, String conditions, String action) {
        return "<cp:rule id='%s'><cp:conditions>%s</cp:conditions><cp:actions>%s</cp:actions></cp:rule>"
                .formatted(id, conditions, action);
    }

    private static XmlElement document(Service service, boolean active, String... rules) {
        return XmlParser.STANDARD.parse(
                "<simservs xmlns='%s' xmlns:cp='%s' xmlns:ocp='%s'><%s active='%b'><cp:ruleset>%s</cp:ruleset></%4$s></simservs>"
                        .formatted(
                                Namespaces.SIMSERVS,
                                Namespaces.POLICY,
                                Namespaces.OMA_POLICY,
                                service.element(),
                                active,
                                String.join("", rules)));
    }

    private Circumstances callFrom(String caller) {
        return new Circumstances(
                Set.of(),
                Spellings.of(identities.parse(caller), identities),
                Set.of("audio"),
                Instant.parse("2030-06-01T12:00:00Z"));
    }

    @Test
    void theInitialDocumentAsksForNoHop() {
        Simservs initial = reader.read(SimservsStore.INITIAL.parse());

        assertThat(initial.actsOnIncomingCalls()).isFalse();
        assertThat(initial.actsOnOutgoingCalls()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <cp:identity><cp:one id="tel:+1-212-555-0101"/></cp:identity>                  | sip:+12125550101@other.test | true
            <cp:identity><cp:one id="tel:+12125550101"/></cp:identity>                     | +12125550102   | false
            <cp:identity><cp:many domain="other.test"/></cp:identity>                      | a@other.test   | true
            <cp:identity><cp:many><cp:except domain="ims.test"/></cp:many></cp:identity>   | a@ims.test     | false
            <cp:identity><cp:many><cp:except id="sip:b@ims.test"/></cp:many></cp:identity> | a@ims.test     | true
            <cp:validity><cp:from>2030-06-01T00:00:00Z</cp:from><cp:until>2030-06-02T00:00:00Z</cp:until></cp:validity> | a | true
            <cp:validity><cp:from>2030-05-01T00:00:00Z</cp:from><cp:until>2030-05-02T00:00:00Z</cp:until></cp:validity> | a | false
            <media>audio</media>                                                           | a              | true
            <media>video</media>                                                           | a              | false
            <presence-status>busy</presence-status>                                        | a              | false
            <rule-deactivated/>                                                            | a              | false
            """)
    void aRuleAppliesWhenItsConditionsHold(String conditions, String caller, boolean applies) {
        Simservs services = reader.read(document(Service.DIVERSION, true, rule("r", conditions, FORWARDS)));

        assertThat(services.diversionIn(callFrom(caller))
                        .map(rule -> rule.forwardTo().target().toString()))
                .isEqualTo(applies ? Optional.of("sip:vm@other.test:5070") : Optional.empty());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<ocp:other-identity/>"})
    void aRuleThatAllowsBeatsOneThatBars(String everyoneElse) {
        Simservs services = reader.read(document(
                Service.INCOMING_BARRING,
                true,
                rule("rest", everyoneElse, BARS),
                rule("friend", "<cp:identity><cp:one id='sip:a@ims.test'/></cp:identity>", "<allow>true</allow>")));

        assertThat(services.barringIn(Service.INCOMING_BARRING, callFrom("a")).map(Rule::id))
                .contains("friend");
        assertThat(services.barringIn(Service.INCOMING_BARRING, callFrom("b")).map(Rule::id))
                .contains("rest");
    }

    @Test
    void switchingOneRuleOnRevivesNoneThatWentOffWithItsService() {
        SimservsEditor editor = new SimservsEditor(
                document(Service.DIVERSION, false, rule("cfu", "", FORWARDS), rule("cfb", "<busy/>", FORWARDS)));

        editor.activate(StandardRule.BUSY, null);

        assertThat(reader.read(editor.document()).diversion())
                .extracting(Rule::id)
                .containsExactly("cfb");
    }

    @Test
    void switchingARuleOffCoversItsVideoTwin() {
        SimservsEditor editor = new SimservsEditor(document(
                Service.DIVERSION,
                true,
                rule("a", "<media>audio</media>", FORWARDS),
                rule("v", "<media>video</media>", FORWARDS)));

        editor.deactivate(StandardRule.ALWAYS);

        assertThat(reader.read(editor.document()).diversion()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <forward-to><target/></forward-to>                                              | needs a <target>
            <forward-to><target>tel:*21*1%23</target></forward-to>                          | service code
            <forward-to><target>http://example.test/</target></forward-to>                  | is not a public identity
            <forward-to><target>1002</target><notify-caller>no</notify-caller></forward-to> | needs true or false
            """)
    void aFaultIsNamedWithItsLine(String action, String complaint) {
        assertThatThrownBy(() -> reader.read(document(Service.DIVERSION, true, rule("r", "", action))))
                .hasMessageStartingWith("line 1: ")
                .hasMessageContaining(complaint);
    }
}
