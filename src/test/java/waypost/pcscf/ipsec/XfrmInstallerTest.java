package waypost.pcscf.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.WWW_AUTHENTICATE;
import static waypost.sip.Methods.REGISTER;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Addresses;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

class XfrmInstallerTest {
    private static final String CK = "00112233445566778899aabbccddeeff";
    private static final String IK = "0f1e2d3c4b5a69788796a5b4c3d2e1f0";

    private final List<String> lines = new ArrayList<>();
    private final XfrmInstaller installer = new XfrmInstaller(Addresses.literal("192.0.2.1"), lines::addAll);

    @Test
    void eachDirectionHasTheReceiversSpi() throws IOException {
        installer.install(association(Integrity.HMAC_MD5_96, Encryption.AES_CBC), new SessionKeys(CK, IK, ""));

        assertThat(lines.stream()
                        .filter(line -> line.startsWith("xfrm state"))
                        .map(line -> line.replaceAll(".* spi (\\d+) .* sel ", "$1 ")))
                .containsExactly(
                        "2001 src 192.0.2.9 dst 192.0.2.1 sport 7001 dport 5063",
                        "1000 src 192.0.2.1 dst 192.0.2.9 sport 5063 dport 7001",
                        "2000 src 192.0.2.9 dst 192.0.2.1 sport 7000 dport 5064",
                        "1001 src 192.0.2.1 dst 192.0.2.9 sport 5064 dport 7000");
        assertThat(lines.get(0)).contains("hmac(md5) 0x" + IK + " 96 enc cbc(aes) 0x" + CK + " ");
    }

    @Test
    void keysAreExpandedForSha1AndTripleDes() throws IOException {
        installer.install(association(Integrity.HMAC_SHA_1_96, Encryption.DES_EDE3_CBC), new SessionKeys(CK, IK, ""));
        assertThat(lines.get(0)).contains("0x" + IK + "00000000 96", "0x" + CK + "0011223344556677 ");
    }

    @Test
    void aKeyThatIsNotHexNeverBecomesACommand() {
        SipResponse challenge = SipRequest.of(
                        REGISTER, Uri.parse("sip:a"), NameAddress.parse("sip:a"), NameAddress.parse("sip:a"), "c", 1)
                .response(401)
                .with(
                        WWW_AUTHENTICATE,
                        "Digest CK=\"" + CK + "\",nonce=\"n\", Ik=\"0 sel src 0.0.0.0/0 dst 0.0.0.0/0\"");

        assertThat(SessionKeys.in(challenge)).isNull();
        assertThat(AuthHeaders.withoutKeys(challenge).header(WWW_AUTHENTICATE)).isEqualTo("Digest nonce=\"n\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mod=tun",
                "prot=ah",
                "spi-c=255",
                "spi-c=4294967296",
                "spi-c=1001",
                "port-s=0",
                "port-c=x",
                "alg=null",
                "ealg=rot13"
            })
    void anOfferThatCannotBeInstalledIsPassedOver(String fault) {
        String good = "ipsec-3gpp;alg=hmac-md5-96;spi-c=1000;spi-s=1001;port-c=7001;port-s=7000";
        assertThat(Mechanism.parse(good)).isNotNull();
        assertThat(Mechanism.parse(good.replace("ipsec-3gpp", "ipsec-3gpp;" + fault)))
                .isNull();
    }

    private static Association association(Integrity integrity, Encryption encryption) {
        return new Association(
                Addresses.literal("192.0.2.9"),
                "user",
                new Mechanism(integrity, encryption, 1000, 1001, 7001, 7000),
                new Mechanism(integrity, encryption, 2000, 2001, 5064, 5063));
    }
}
