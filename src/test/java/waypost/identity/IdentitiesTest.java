package waypost.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.sip.Uri;

class IdentitiesTest {
    private static Identities in(String country, String areaCode) {
        return new Identities("ims.test", uri -> "127.0.0.1".equals(uri.host()), country, areaCode);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sip:alice@ims.test                                           | sip:alice@ims.test
            SIPS:Alice@IMS.Test.:5061;transport=tls?subject=x            | sip:alice@ims.test
            sip:%41l%69ce:password@127.0.0.1:5060                        | sip:alice@ims.test
            pres:Alice@ims.test                                          | sip:alice@ims.test
            sip:alice@ims.test;user=phone                                | sip:alice@ims.test
            sip:J%c3%96rg@ims.test                                       | sip:j%C3%B6rg@ims.test
            sip:a%40b%0d%@ims.test                                       | sip:a%40b%0D%25@ims.test
            TEL:+1-212-(555).0101;ext=1                                  | tel:+12125550101
            tel:12125550101                                              | tel:+12125550101
            tel:0012125550101                                            | tel:+12125550101
            tel:%2B12125550101                                           | tel:+12125550101
            tel:555-0101;phone-context=+1-212                            | tel:+12125550101
            tel:030123456;phone-context=+49                              | tel:+4930123456
            sip:+1-212-555-0101@ims.test;USER=Phone                      | tel:+12125550101
            sip:5550101;phone-context=%2B1212@ims.test;user=phone        | tel:+12125550101
            sip:+12125550101@other.test;user=phone                       | sip:+12125550101@other.test
            tel:911;phone-context=+1                                     | tel:911;phone-context=ims.test
            tel:1001                                                     | tel:1001;phone-context=ims.test
            tel:*21%23;phone-context=IMS.test                            | tel:*21%23;phone-context=ims.test
            tel:12125550101;phone-context=other.test                     | tel:12125550101;phone-context=other.test
            """)
    void everySpellingHasOneCanonicalForm(String uri, String canonical) {
        PublicId id = in("", "").of(Uri.parse(uri));
        assertThat(id).hasToString(canonical);
        assertThat(in("", "").of(id.uri())).isEqualTo(id);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            US | 212 | 2125550101                                    | +12125550101
            US | 212 | 1-212-555-0101                                | +12125550101
            US | 212 | 555-0101                                      | +12125550101
            US | 212 | 5550101;phone-context=001.01.eps.ims.test     | +12125550101
            US | 212 | 011442079460018                               | +442079460018
            US | 212 | 442079460018                                  | +442079460018
            US | 212 | 15555550100                                   | +15555550100
            US | 212 | 911                                           | 911
            GB | 20  | 020-7946-0018                                 | +442079460018
            GB | 20  | 79460018                                      | +442079460018
            GB | 20  | 442079460018                                  | +442079460018
            GB | 20  | 12125550101                                   | +12125550101
            DE | 30  | 030901820                                     | +4930901820
            DE | 30  | 901820                                        | +4930901820
            DE | 30  | 4930901820                                    | +4930901820
            DE | 30  | 0012125550101                                 | +12125550101
            IT | 02  | 0236618300                                    | +390236618300
            IT | 02  | 390236618300                                  | +390236618300
            """)
    void readsNumbersAsTheCountryDialsThem(String country, String areaCode, String dialled, String number) {
        assertThat(in(country, areaCode).of(Uri.parse("tel:" + dialled)).user()).isEqualTo(number);
    }

    @Test
    void aNumberInASipUserPartSharesTheKeyOfItsTelForm() {
        Identities identities = in("US", "");
        assertThat(Stream.of("sip:212-555-0101@ims.test", "sip:%2B12125550101@ims.test", "+1 212 555 0101")
                        .map(text -> identities.numberKey(identities.parse(text))))
                .containsOnly("tel:+12125550101");
        assertThat(identities.numberKey(identities.parse("sip:2125550101@other.test")))
                .isNull();
        assertThat(identities.numberKey(identities.parse("alice"))).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "sip:", "sip:ims.test", "tel:alice", "tel:+", "a b", "mailto:a@b", "sip:a@b c"})
    void refusesTextThatIsNoIdentity(String text) {
        assertThatThrownBy(() -> in("", "").parse(text)).hasMessageContaining("is not a public identity");
    }

    @Test
    void anImsiHasThreeNetworkDigitsOnlyWhereTheHomeDomainSaysSo() {
        assertThat(Imsi.of("310410123456789", "ims.test").domain()).isEqualTo("ims.mnc041.mcc310.3gppnetwork.org");
        assertThat(Imsi.of("310410123456789", "ims.mnc410.mcc310.3gppnetwork.org")
                        .privateId())
                .isEqualTo("310410123456789@ims.mnc410.mcc310.3gppnetwork.org");
    }
}
