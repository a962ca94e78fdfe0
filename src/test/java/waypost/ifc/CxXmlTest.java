package waypost.ifc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.sip.Uri;
import waypost.xml.XmlException;

class CxXmlTest {
    private static final String EVERYTHING = """
            <?xml version="1.0"?>
            <IMSSubscription>
              <PrivateID>carol@ims.test</PrivateID>
              <ServiceProfile>
                <PublicIdentity><BarringIndication>true</BarringIndication><Identity>sip:001@ims.test</Identity></PublicIdentity>
                <PublicIdentity><Identity>sip:room-!.*!@ims.test</Identity><Extension><IdentityType>2</IdentityType>
                  <WildcardedPSI>sip:room-!.*!@ims.test</WildcardedPSI>
                  <Extension><DisplayName>R &amp; D</DisplayName></Extension></Extension></PublicIdentity>
                <InitialFilterCriteria><Priority>9</Priority>
                  <ApplicationServer><ServerName>sip:late.test</ServerName></ApplicationServer></InitialFilterCriteria>
                <InitialFilterCriteria><Priority>2</Priority>
                  <TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>
                    <SPT><Group>0</Group><Group>1</Group><Method>REGISTER</Method>
                      <Extension><RegistrationType>2</RegistrationType></Extension></SPT>
                    <SPT><ConditionNegated>1</ConditionNegated><Group>1</Group><RequestURI>^tel:</RequestURI></SPT>
                    <SPT><Group>2</Group><SIPHeader><Header>Subject</Header><Content>&lt;a&gt;</Content></SIPHeader></SPT>
                    <SPT><Group>2</Group><SessionCase>3</SessionCase><Extension/></SPT>
                    <SPT><Group>3</Group><SessionDescription><Line>m</Line><Content/></SessionDescription></SPT>
                  </TriggerPoint>
                  <ApplicationServer><ServerName>sip:early.test;transport=tcp</ServerName><DefaultHandling>1</DefaultHandling>
                    <ServiceInfo>gold</ServiceInfo><Extension><IncludeRegisterResponse/></Extension></ApplicationServer>
                  <ProfilePartIndicator>1</ProfilePartIndicator>
                </InitialFilterCriteria>
                <Extension><SharedIFCSetID>7</SharedIFCSetID></Extension>
              </ServiceProfile>
            </IMSSubscription>
            """;

    @Test
    void readsEveryElementAndSortsByPriority() {
        ServiceProfile profile = CxReader.read(EVERYTHING).profiles().get(0);
        Criterion first = profile.criteria().criteria().get(0);

        assertThat(profile.identities())
                .containsExactly(
                        ServiceProfile.Identity.user("sip:001@ims.test", true),
                        new ServiceProfile.Identity(
                                "sip:room-!.*!@ims.test", false, true, "sip:room-!.*!@ims.test", "R & D"));
        assertThat(profile.criteria().sharedSets()).containsExactly(7);
        assertThat(first.server())
                .isEqualTo(new ApplicationServer(Uri.parse("sip:early.test;transport=tcp"), true, "gold", false, true));
        assertThat(first.part()).isEqualTo(Criterion.Part.UNREGISTERED);
        assertThat(first.triggerPoint().triggers().stream().map(trigger -> trigger.groups() + " " + trigger.words()))
                .containsExactly(
                        "[0, 1] the method is REGISTER for a de-registration",
                        "[1] not (the Request-URI matches ^tel:)",
                        "[2] the header Subject matches <a>",
                        "[2] the case is originating, unregistered",
                        "[3] the SDP has a line m=");
    }

    @Test
    void readsBackWhatItWrites() {
        UserData data = CxReader.read(EVERYTHING);

        assertThat(CxReader.read(CxWriter.write(data))).isEqualTo(data);
    }

    @Test
    void readsSeveralBareCriteria() {
        String one = "<InitialFilterCriteria><Priority>1</Priority>"
                + "<ApplicationServer><ServerName>sip:as.test</ServerName></ApplicationServer></InitialFilterCriteria>";

        UserData data = CxReader.read("<?xml version='1.0'?>\n<!-- <two> -->\n" + one + one);

        assertThat(data.criteriaFor(uri -> true).criteria()).hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"- - -, 0 1 2", "1 - - 2, 0 1 2 3", "- 0 -, 0 1 2", "20 - 10 -, 2 3 0 1", "2147483647 -, 0 1"})
    void aCriterionWithoutAPriorityKeepsItsPlace(String priorities, String order) {
        StringBuilder xml = new StringBuilder();
        int place = 0;
        for (String priority : priorities.split(" ")) {
            xml.append("<InitialFilterCriteria>%s<ApplicationServer><ServerName>sip:%d@as.test</ServerName>"
                            .formatted("-".equals(priority) ? "" : "<Priority>" + priority + "</Priority>", place++))
                    .append("</ApplicationServer></InitialFilterCriteria>");
        }

        assertThat(CxReader.read(xml.toString()).criteriaFor(uri -> true).criteria())
                .extracting(criterion -> criterion.server().uri().user())
                .containsExactly(order.split(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            <Priority>9<            | <Priority>high<          | 9  | <Priority> cannot be "high"
            sip:late.test           | sip:late test            | 10 | expected a SIP URI
            ^tel:                   | (tel                     | 15 | is not a regular expression
            ^tel:                   | ((a{100}){100}){100}     | 15 | is too long
            ^tel:                   | (a{100}[)(]){100}        | 15 | is too long
            <SessionCase>3          | <SessionCase>9           | 17 | from 0 to 4
            <Group>3</Group>        | <Grup>3</Grup>           | 18 | <Grup> does not belong in <SPT>
            <Group>3</Group>        | ''                       | 18 | <Group>
            <Extension/>            | <Method>BYE</Method>     | 17 | exactly one of
            <DefaultHandling>1      | <DefaultHandling>2       | 20 | expected 0 or 1
            </TriggerPoint>         | </Trigger>               | 19 | TriggerPoint
            """)
    void refusesAFaultWithItsLine(String good, String bad, int line, String cause) {
        assertThatThrownBy(() -> CxReader.read(EVERYTHING.replace(good, bad)))
                .isInstanceOf(XmlException.class)
                .hasMessageStartingWith("line " + line + ":")
                .hasMessageContaining(cause);
    }
}
