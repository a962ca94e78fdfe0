package waypost.media.rx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.diameter.Avps;
import waypost.media.bearer.AfSession;
import waypost.media.bearer.ServiceInformation;
import waypost.net.Addresses;

class AaRequestTest {
    @Test
    void anIpv6PhoneIsNamedByAPrefixOfFullLength() {
        AfSession session =
                new AfSession("id", "call", Addresses.literal("2001:db8::2"), "sip:alice@ims.test", false, "");

        Avps request = new Avps(AaRequest.of(session, new ServiceInformation(List.of(), false)));

        assertThat(HexFormat.of()
                        .formatHex(request.require(Rx.FRAMED_IPV6_PREFIX).bytes()))
                .isEqualTo("0080" + "20010db8" + "0".repeat(23) + "2");
        assertThat(request.find(Rx.FRAMED_IP_ADDRESS)).isEmpty();
    }
}
