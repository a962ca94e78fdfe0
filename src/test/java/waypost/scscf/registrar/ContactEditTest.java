package waypost.scscf.registrar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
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

    private static ContactEdit edit(String callId, long cseq, String contact) {
        NameAddress user = NameAddress.parse("<sip:u@ims.test>");
        return new ContactEdit(
                SipRequest.of("REGISTER", user.uri(), user, user, callId, cseq).with("Contact", contact),
                RULES,
                "ims.test",
                0);
    }
}
