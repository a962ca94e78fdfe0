package waypost.keys;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.List;
import waypost.config.Settings;

/** The network's secrets, newest first. Each purpose gets keys of its own, so no token is good for another use. */
public final class KeyRing {
    private final List<String> secrets;

    public KeyRing(List<String> secrets) {
        if (secrets.isEmpty()) {
            throw new IllegalArgumentException("A key ring needs a secret");
        }
        this.secrets = List.copyOf(secrets);
    }

    public static KeyRing from(Settings settings, Path dataFolder) {
        List<String> given = settings.get(KeySettings.SECRETS);
        return new KeyRing(
                given.isEmpty() ? List.of(SecretFile.readOrCreate(dataFolder.resolve("network.secret"))) : given);
    }

    /** A 256-bit key for each secret: make tokens with the first, and accept those of any. */
    public List<byte[]> derive(String purpose) {
        return secrets.stream()
                .map(secret -> Signer.hmac(secret.getBytes(UTF_8)).doFinal(purpose.getBytes(UTF_8)))
                .toList();
    }

    public Signer signer(String purpose) {
        return new Signer(derive(purpose));
    }
}
