package waypost.admin.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.admin.http.Problem;
import waypost.ifc.CxReader;
import waypost.ifc.CxWriter;
import waypost.ifc.FilterCriteria;

class CriterionFormTest {

    @Test
    void everyKindOfTriggerSurvivesTheFormAndTheXml() {
        List<CriterionForm.Row> rows = List.of(
                new CriterionForm.Row("0 1", false, "method", "REGISTER", "initial removal"),
                new CriterionForm.Row("1", true, "uri", "^sip:<&>", ""),
                new CriterionForm.Row("2", false, "header", "Subject", "a|\"b\""),
                new CriterionForm.Row("2", false, "case", "terminating-unregistered", ""),
                new CriterionForm.Row("3", true, "sdp", "m", "video"));
        CriterionForm form =
                new CriterionForm("5", "sip:as.test", true, "unregistered", false, "<info>", true, true, rows);

        String xml = CxWriter.write(new FilterCriteria(List.of(form.criterion()), List.of()));

        assertThat(CxReader.read(xml).profiles().get(0).criteria().criteria())
                .map(CriterionForm::of)
                .containsExactly(form);
    }

    @Test
    void aBadPatternIsRefusedWithItsRow() {
        List<CriterionForm.Row> rows = List.of(
                new CriterionForm.Row("0", false, "method", "INVITE", ""),
                new CriterionForm.Row("0", false, "uri", "(", ""));
        CriterionForm form = new CriterionForm("5", "sip:as.test", true, "common", true, "", false, false, rows);

        assertThatThrownBy(form::criterion).isInstanceOf(Problem.class).hasMessageStartingWith("Trigger 2: ");
    }
}
