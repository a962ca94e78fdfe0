package waypost.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import waypost.sip.Methods;
import waypost.sip.SipSyntaxException;
import waypost.sip.Tokens;

/** A Jazzer target: credentials can be read without a crash, and never prove a secret that they do not know. */
public final class CredentialsFuzz {
    private CredentialsFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            Credentials credentials = Credentials.parse(new String(input, UTF_8));
            if (credentials != null && credentials.answersChallenge()) {
                credentials.claimedName();
                credentials.count();
                assertThat(credentials.proves(Tokens.hex(16), Methods.REGISTER, input))
                        .isFalse();
            }
        } catch (SipSyntaxException refused) {
            assertThat(refused).message().isNotBlank();
        }
    }
}
