package waypost.thig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import waypost.keys.KeyRing;
import waypost.keys.Signer;

/** A Jazzer target: no made-up token opens, and any text comes back from its own token. */
public final class TokenFuzz {
    private static final KeyRing KEYS = new KeyRing(List.of("a secret for fuzzing only"));
    private static final TokenCipher CIPHER = new TokenCipher(KEYS);
    private static final Signer SIGNER = KEYS.signer("fuzzing");

    private TokenFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, UTF_8);
        assertThat(CIPHER.open(text, "scope")).isNull();
        assertThat(SIGNER.open(text, "scope")).isNull();
        assertThat(CIPHER.require(CIPHER.seal(text, "scope"), "scope", "Route")).isEqualTo(text);
        assertThat(SIGNER.open(SIGNER.seal(text, "scope"), "scope")).isEqualTo(text);
    }
}
