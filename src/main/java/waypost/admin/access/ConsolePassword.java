package waypost.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.Optional;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;
import waypost.admin.http.Problem;
import waypost.sip.Tokens;
import waypost.storage.Change;
import waypost.storage.Database;

/** A password for the console, as an alternative to the token. There is none until an admin sets one. */
public final class ConsolePassword {
    private static final String ACCOUNT = "admin";
    private static final int SHORTEST = 10;
    private static final int ROUNDS = 600_000;
    private static final int SALT_BYTES = 16;
    private static final int HASH_BITS = 256;

    private final Database database;

    public ConsolePassword(Database database) {
        this.database = database;
    }

    public void set(String password) {
        if (password.length() < SHORTEST) {
            throw new Problem(400, "Use at least " + SHORTEST + " characters.").with("field", "password");
        }
        String salt = Tokens.hex(SALT_BYTES);
        String stored = ROUNDS + ":" + salt + ":" + hash(password, salt, ROUNDS);
        database.write(Change.put(new PasswordRow(ACCOUNT, stored))).join();
    }

    public void remove() {
        database.write(Change.remove(PasswordRow.class, ACCOUNT)).join();
    }

    boolean matches(String claimed) {
        Optional<String> stored = database.readNow(session ->
                Optional.ofNullable(session.get(PasswordRow.class, ACCOUNT)).map(row -> row.saltedHash));
        if (stored.isEmpty() || claimed.isEmpty()) {
            return false;
        }
        String[] parts = stored.get().split(":", -1);
        String hash = hash(claimed, parts[1], Integer.parseInt(parts[0]));
        return MessageDigest.isEqual(hash.getBytes(UTF_8), parts[2].getBytes(UTF_8));
    }

    private static String hash(String password, String salt, int rounds) {
        try {
            PBEKeySpec spec = new PBEKeySpec(password.toCharArray(), salt.getBytes(UTF_8), rounds, HASH_BITS);
            return HexFormat.of()
                    .formatHex(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
                            .generateSecret(spec)
                            .getEncoded());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This Java runtime has no PBKDF2", e);
        }
    }
}
