package waypost.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyRingTest {
    private final KeyRing old = new KeyRing(List.of("old"));

    @Test
    void aSealOpensOnlyUnchangedAndForItsOwnBindingAndPurpose() {
        String token = old.signer("route").seal("state", "call-1");

        assertThat(old.signer("route").open(token, "call-1")).isEqualTo("state");
        assertThat(old.signer("route").open(token, "call-2")).isNull();
        assertThat(old.signer("nonce").open(token, "call-1")).isNull();
        assertThat(old.signer("route").open("S" + token.substring(1), "call-1")).isNull();
        assertThat(old.signer("route").open("stat" + token.substring(5), "ecall-1"))
                .isNull();
        assertThat(old.signer("route").open("short", "call-1")).isNull();
    }

    @Test
    void sealsStayTheSameSoThatCallsOutliveAnUpgrade() {
        assertThat(old.signer("route").seal("state", "call-1")).isEqualTo("stateo-7sWzZ8tmHJFd82");
    }

    @Test
    void rotationKeepsOldSealsAndSignsWithTheNewSecret() {
        Signer rotated = new KeyRing(List.of("new", "old")).signer("route");

        assertThat(rotated.open(old.signer("route").seal("state", ""), "")).isEqualTo("state");
        assertThat(old.signer("route").open(rotated.seal("state", ""), "")).isNull();
    }

    @Test
    void aSecretIsMadeOnceAndOnlyItsOwnerReadsIt(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("new/network.secret");

        assertThat(SecretFile.readOrCreate(file)).hasSize(48).isEqualTo(SecretFile.readOrCreate(file));
        assertThat(java.nio.file.attribute.PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
    }
}
