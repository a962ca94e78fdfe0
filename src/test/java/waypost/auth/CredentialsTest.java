package waypost.auth;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CredentialsTest {
    private static final byte[] NO_BODY = {};

    // The expected responses were computed with md5sum and sha256sum.
    @ParameterizedTest
    @CsvSource({
        "MD5, 896c7cc5b30a7ffd20cee0776ac6e2e5",
        "SHA-256, c57581a18c18eca268067020eff786f26ab4b20226d047b79ba7918d7015a2c1"
    })
    void provesAnAnswerWithQop(String name, String response) {
        Credentials credentials = Credentials.parse("Digest username=\"alice\",realm=\"ims.test\", nonce=\"n,1\","
                + " uri=\"sip:ims.test\", qop=auth, nc=0000000a, cnonce=\"c\", algorithm=" + name + ", response=\""
                + response + "\"");
        DigestAlgorithm algorithm = DigestAlgorithm.named(name);

        assertThat(credentials.count()).isEqualTo(10);
        assertThat(credentials.proves(algorithm.ha1("alice", "ims.test", "secret"), "REGISTER", NO_BODY))
                .isTrue();
        assertThat(credentials.proves(algorithm.ha1("alice", "ims.test", "Secret"), "REGISTER", NO_BODY))
                .isFalse();
        assertThat(credentials.proves(algorithm.ha1("alice", "ims.test", "secret"), "INVITE", NO_BODY))
                .isFalse();
    }

    @Test
    void ignoresACountThatTheResponseDoesNotCover() {
        Credentials credentials = Credentials.parse(
                "digest username=alice, nonce=\"n,1\", uri=\"sip:ims.test\", nc=00000007, response=\"87412f4378837e57fc10b392538d6958\"");

        assertThat(credentials.proves(DigestAlgorithm.MD5.ha1("alice", "ims.test", "secret"), "REGISTER", NO_BODY))
                .isTrue();
        assertThat(credentials.count()).isZero();
    }

    @Test
    void tellsOtherSchemesAndEmptyAnswersApart() {
        assertThat(Credentials.parse("Bearer abc")).isNull();
        assertThat(Credentials.parse("Digest")).isNull();
        assertThat(Credentials.parse("Digest username=\"a\", nonce=\"\", response=\"\"")
                        .answersChallenge())
                .isFalse();
        assertThat(Credentials.parse("Digest algorithm=SHA-1").proves("", "REGISTER", NO_BODY))
                .isFalse();
    }
}
