package waypost.hss.store;

import java.util.Optional;
import java.util.UUID;
import waypost.hss.aka.SimVault;

/** Tells whether a subscriber's secrets are still those of an earlier time. A mark is that of the password, a dot, and that of the SIM. */
final class SecretMarks {
    private final SimVault vault;

    SecretMarks(SimVault vault) {
        this.vault = vault;
    }

    String of(Account account) {
        return passwordMark(account) + '.' + simMark(account).orElse("");
    }

    /** A secret that was added voids nothing. Nor do SIM keys that are sealed with a secret which this node lacks. */
    boolean holds(String mark, Account account) {
        int dot = mark.indexOf('.');
        if (dot < 0) {
            return true;
        }
        String password = mark.substring(0, dot);
        String sim = mark.substring(dot + 1);
        return (password.isEmpty() || password.equals(passwordMark(account)))
                && (sim.isEmpty() || simMark(account).map(sim::equals).orElse(true));
    }

    boolean areVoided(Account before, Account after) {
        return !before.secrets().hasKeysOf(after.secrets()) && !holds(of(before), after);
    }

    private static String passwordMark(Account account) {
        PasswordHashes password = account.secrets().password();
        return password == null
                ? ""
                : Integer.toHexString(UUID.nameUUIDFromBytes(password.bytes()).hashCode());
    }

    private Optional<String> simMark(Account account) {
        byte[] sealed = account.secrets().simKeys();
        return sealed == null
                ? Optional.of("")
                : vault.open(sealed, account.privateId()).map(sim -> Integer.toHexString(sim.fingerprint()));
    }
}
