package waypost.presence.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.identity.Identities;
import waypost.presence.Samples;
import waypost.presence.users.Requester;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;
import waypost.xml.XmlWriter;

class RulesTest {
    private static final Instant NOW = Instant.parse("2030-01-01T12:00:00Z");
    private static final RuleReader READER = new RuleReader(new Identities("ims.test", uri -> false, "", ""));
    private static final Requester BOB = new Requester(List.of("sip:bob@ims.test", "tel:+15550102"), "");
    private static final Requester EVE = new Requester(List.of("sip:eve@other.test"), "");

    private static XmlElement rules(String... rules) {
        return XmlParser.STANDARD.parse(Samples.ruleset(rules));
    }

    private static Handling handling(XmlElement ruleset, Requester watcher) {
        return new RuleSet(List.of(ruleset), READER, Handling.CONFIRM)
                .grantFor(watcher, NOW, "work")
                .handling();
    }

    private static XmlElement decided(XmlElement ruleset, Requester watcher, Handling handling) {
        RuleEditor editor = new RuleEditor(READER, watcher, handling);
        return XmlParser.STANDARD.parse(XmlWriter.indented(editor.withDecision(editor.withoutWatcher(ruleset))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <identity><one id="sip:Bob@IMS.test"/></identity>                                       | ALLOW   | CONFIRM
            <identity><one id="tel:+1-555-0102"/></identity>                                        | ALLOW   | CONFIRM
            <identity><many domain="other.test"/></identity>                                        | CONFIRM | ALLOW
            <identity><many><except id="tel:+15550102"/></many></identity>                          | CONFIRM | ALLOW
            <identity><many><except domain="other.test"/></many></identity>                         | ALLOW   | CONFIRM
            <sphere value="home work"/>                                                             | ALLOW   | ALLOW
            <sphere value="home"/>                                                                  | CONFIRM | CONFIRM
            <validity><from>2030-01-01T00:00:00Z</from><until>2030-01-02T00:00:00Z</until></validity> | ALLOW   | ALLOW
            <validity><from>2029-01-01T00:00:00Z</from><until>2030-01-01T12:00:00Z</until></validity> | CONFIRM | CONFIRM
            <x:new xmlns:x="urn:x"/>                                                                | CONFIRM | CONFIRM
            """)
    void conditionsChooseWatchers(String condition, Handling forBob, Handling forEve) {
        XmlElement ruleset = rules(Samples.rule("r", condition, "allow", ""));

        assertThat(handling(ruleset, BOB)).isEqualTo(forBob);
        assertThat(handling(ruleset, EVE)).isEqualTo(forEve);
    }

    @Test
    void theMostGenerousRuleWinsAndManyExcludesTheAnonymous() {
        XmlElement ruleset = rules(
                Samples.rule("a", "", "block", ""),
                Samples.rule("b", "<identity><many/></identity>", "polite-block", ""));

        assertThat(handling(ruleset, BOB)).isEqualTo(Handling.POLITE_BLOCK);
        assertThat(handling(ruleset, Requester.ANONYMOUS)).isEqualTo(Handling.BLOCK);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "<identity><many/></identity>",
                "<identity><one id='tel:+15550102'/><one id='sip:eve@other.test'/></identity>"
            })
    void aBlockOverrulesAnyRuleThatAllowedAndTouchesNobodyElse(String condition) {
        XmlElement before = rules(Samples.rule("block", condition, "allow", Samples.EVERYTHING));

        XmlElement blocked = decided(before, BOB, Handling.BLOCK);

        assertThat(handling(blocked, BOB)).isEqualTo(Handling.BLOCK);
        assertThat(handling(blocked, EVE)).isEqualTo(Handling.ALLOW);
        assertThat(handling(blocked, Requester.ANONYMOUS)).isEqualTo(handling(before, Requester.ANONYMOUS));
        assertThat(handling(decided(blocked, BOB, Handling.ALLOW), BOB)).isEqualTo(Handling.ALLOW);
    }

    @Test
    void decisionsShareOneRuleAndLeaveNoEmptyOne() {
        XmlElement ruleset =
                decided(decided(decided(rules(), BOB, Handling.BLOCK), EVE, Handling.ALLOW), BOB, Handling.ALLOW);

        assertThat(ruleset.children()).extracting(rule -> rule.attribute("id")).containsExactly("allow");
        assertThat(new RuleSet(List.of(ruleset), READER, Handling.CONFIRM).grantFor(BOB, NOW, ""))
                .isEqualTo(Grant.EVERYTHING);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <identiti/>                       | allow | <pr:provide-note>true</pr:provide-note> | <identiti> is not allowed
            <identity><one id="bob"/></identity> | allow | <pr:provide-note>true</pr:provide-note> | is not a URI
            <sphere value="x"/>               | maybe | <pr:provide-note>true</pr:provide-note> | sub-handling must be
            <sphere value="x"/>               | allow | <pr:provide-note>yes</pr:provide-note>  | true or false
            <sphere value="x"/>               | allow | <provide-note>true</provide-note>       | belongs in the namespace
            """)
    void aMistakeIsRefusedWithItsLine(String condition, String handling, String transformation, String cause) {
        assertThatThrownBy(() -> READER.read(rules(Samples.rule("r", condition, handling, transformation))))
                .hasMessageStartingWith("line ")
                .hasMessageContaining(cause);
    }
}
