package waypost.scscf.registrar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.scscf.binding.Binding;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;

class ContactEditTest {
    private static final ContactRules RULES = new ContactRules(60, 7200, 2);

    @Test
    void anOlderRequestOfTheSameCallIdChangesNothing() {
        List<Binding> bound = edit("a", 5, "<sip:u@h>").applyTo(List.of());

        assertThatThrownBy(() -> edit("a", 4, "<sip:u@h>;expires=0").applyTo(bound))
                .hasMessageContaining("CSeq 4");
        assertThat(edit("b", 1, "<sip:u@H>;expires=0").applyTo(bound)).isEmpty();
    }

    @Test
    void eachContactHasItsOwnExpiry() {
        assertThat(edit("a", 1, "<sip:u@h>;expires=90, <sip:v@h>").applyTo(List.of()))
                .extracting(binding -> binding.secondsLeft(0))
                .containsExactly(90L, 3600L);
    }

    @Test
    void aFullSetMaySwapAContact() {
        List<Binding> full = edit("a", 1, "<sip:u@h>, <sip:v@h>").applyTo(List.of());

        assertThat(edit("a", 2, "<sip:w@h>, <sip:v@h>;expires=0").applyTo(full))
                .extracting(binding -> binding.contact().uri().user())
                .containsExactly("u", "w");
    }

    @Test
    void twoDevicesBehindDifferentNatsMayShareAUri() {
        List<Binding> home =
                edit("a", 1, "<sip:u@192.168.1.2>;+sip.instance=\"<urn:1>\"").applyTo(List.of());

        assertThat(edit("b", 1, "<sip:u@192.168.1.2>;+sip.instance=\"<urn:2>\"").applyTo(home))
                .hasSize(2);
    }

    @Test
    void onlyABoundContactCountsAsWithinTheRegistration() {
        List<Binding> bound = edit("a", 1, "<sip:u@h>").applyTo(List.of());

        assertThat(edit("a", 2, "<sip:u@h>;expires=0").staysWithin(bound)).isTrue();
        assertThat(edit("a", 2, "<sip:u@h>, <sip:v@h>").staysWithin(bound)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "<sip:%75@H;transport=udp;x=A>, 0",
        "<sip:u@h;other=1>, 0",
        "<sip:u@h;x=b>, 1",
        "<sip:U@h>, 1",
        "<sip:u@h:5060>, 1",
        "<sips:u@h>, 1",
        "<sip:u@h;maddr=h>, 1",
        "<sip:u@h;user=phone>, 1",
        "<sip:u@h?a=b>, 1"
    })
    void contactsCompareAsUris(String removed, int left) {
        List<Binding> bound = edit("a", 1, "<sip:u@h;x=a>").applyTo(List.of());

        assertThat(edit("a", 2, removed + ";expires=0").applyTo(bound)).hasSize(left);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ";+sip.instance=\"<urn:1>\"", ";+sip.instance=\"<urn:1>\";reg-id=1"})
    void aRemovalDoesNotUndoWhatItsRequestAddsAndTheDeviceKeepsItsId(String device) {
        List<Binding> bound = edit("a", 1, "<sip:u@h;pn-prid=1>" + device).applyTo(List.of());

        assertThat(edit("a", 2, "<sip:u@h;pn-prid=2>" + device + ", <sip:u@h;pn-prid=1>" + device + ";expires=0")
                        .applyTo(bound))
                .extracting(binding -> binding.contact().uri().param("pn-prid") + " " + binding.id())
                .containsExactly("2 " + bound.get(0).id());
    }

    @Test
    void aLateRemovalOfADevicesOldUriSparesItsNewOne() {
        String device = ";+sip.instance=\"<urn:1>\"";
        List<Binding> bound = edit("a", 2, "<sip:u@new>" + device).applyTo(List.of());

        assertThat(edit("a", 3, "<sip:u@old>" + device + ";expires=0").applyTo(bound))
                .isEqualTo(bound);
        assertThat(edit("rebooted", 1, "<sip:u@old>" + device + ";expires=0").applyTo(bound))
                .isEmpty();
    }

    @Test
    void aSimReplacesNoSoftphoneAndAFullSetBarsNoEmergency() {
        Binding.Proof sim = new Binding.Proof(true, "");
        List<Binding> bound =
                edit("b", 1, "<sip:sim@h>").applyTo(edit("a", 1, "<sip:soft@h>").applyTo(List.of()), sim);

        assertThat(edit("d", 1, "<sip:moved@h;sos>")
                        .applyTo(edit("c", 1, "<sip:moved@h>").applyTo(bound, sim), sim))
                .extracting(binding -> binding.contact().uri().toString())
                .containsExactly("sip:soft@h", "sip:moved@h", "sip:moved@h;sos");
    }

    private static ContactEdit edit(String callId, long cseq, String contact) {
        NameAddress user = NameAddress.parse("<sip:u@ims.test>");
        return new ContactEdit(
                SipRequest.of("REGISTER", user.uri(), user, user, callId, cseq).with("Contact", contact),
                RULES,
                "ims.test",
                0);
    }
}
