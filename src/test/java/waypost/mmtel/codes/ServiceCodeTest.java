package waypost.mmtel.codes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.identity.Identities;
import waypost.mmtel.simservs.SimservsEditor;
import waypost.mmtel.simservs.SimservsReader;
import waypost.sip.Uri;

class ServiceCodeTest {
    private final Identities identities = new Identities("ims.test", uri -> false, "DE", "");
    private final SimservsEditor editor = new SimservsEditor(SimservsEditor.initialDocument());

    private String dial(String codes) {
        String outcome = "";
        for (String dialled : codes.split(" ", -1)) {
            ServiceCode code =
                    ServiceCode.of(Uri.parse("tel:" + dialled.replace("#", "%23") + ";phone-context=ims.test"));
            if (code.procedure() != ServiceCode.Procedure.INTERROGATE) {
                new CodeProcedures(identities).apply(code, editor);
            }
            outcome = CodeProcedures.describe(code, new SimservsReader(identities).read(editor.document()));
        }
        return outcome;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '*21*03012345678#'                   | Forwarding of all calls is on, to +493012345678.
            '**67*1002*11#'                      | Forwarding when busy is on, to 1002.
            '**61*+4930123456**30#'              | Forwarding on no answer is on, to +4930123456 after 30 s.
            '*62*1002#'                          | Forwarding when not reachable is on, to 1002. Forwarding when not registered is on, to 1002.
            '*21*1002# #21# *#21#'               | Forwarding of all calls is off.
            '*21*1002# #21# *21#'                | Forwarding of all calls is on, to 1002.
            '*21*1002# *004*1003# ##004# *#002#' | Forwarding of all calls is on, to 1002.
            '*21*1002# *67*1003# ##002#'         | That forwarding is off.
            '*331*0000# *#330#'                  | Barring of international calls is on.
            '*33*0000# *351*0000# #333*0000# *#330#' | Barring of incoming calls while roaming is on.
            '*31#'                               | Withholding your number is on.
            '*31# #31#'                          | Withholding your number is off.
            '#43*11# *#43#'                      | Call waiting is off.
            '#30#'                               | Showing who calls is off.
            """)
    void codesChangeWhatTheyName(String codes, String outcome) {
        assertThat(dial(codes)).isEqualTo(outcome);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            '*21*1002# ##21# *21#' | has no number yet
            '*61*1002**4#'         | 5 to 180 seconds
            '*35*0000*16#'         | is not for calls
            '*330*0000#'           | only switches barring off
            """)
    void aCodeThatCannotBeCarriedOutSaysWhy(String codes, String complaint) {
        assertThatThrownBy(() -> dial(codes))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(complaint);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip:*135%23@ims.test",
                "sip:*21@ims.test",
                "sip:*21*+%23@ims.test",
                "tel:%2331%231002",
                "sip:ims.test"
            })
    void otherDigitsAreLeftToOtherServers(String dialled) {
        assertThat(ServiceCode.of(Uri.parse(dialled))).isNull();
    }

    @Test
    void theAnswerTakesTheFirstAudioFormatAndRejectsTheRest() {
        String offer =
                "v=0\r\nm=audio 4000 RTP/AVP 97 0\r\na=rtpmap:97 AMR/8000\r\na=rtpmap:0 PCMU/8000\r\nm=video 4002 RTP/AVP 97\r\na=rtpmap:97 H264/90000\r\n";

        assertThat(InactiveSdp.answering(offer))
                .endsWith(
                        "t=0 0\r\nm=audio 9 RTP/AVP 97\r\na=inactive\r\na=rtpmap:97 AMR/8000\r\nm=video 0 RTP/AVP 97\r\n");
    }
}
