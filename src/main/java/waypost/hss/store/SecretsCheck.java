package waypost.hss.store;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import waypost.hss.InvalidSubscriberException;
import waypost.hss.SubscriberDraft;
import waypost.hss.aka.Milenage;
import waypost.hss.aka.Sim;
import waypost.hss.aka.SimVault;

/** Checks the secrets of a draft, and makes what is stored in their place. No message quotes one. */
final class SecretsCheck {
    private static final int KEY_DIGITS = 32;
    private static final int AMF_DIGITS = 4;
    private static final int LONGEST_PASSWORD = 256;
    private static final String DEFAULT_AMF = "8000";
    private static final Pattern SPACING = Pattern.compile("^0[xX]|[\\s:]");
    private static final Pattern EXPONENT = Pattern.compile("\\d([.,]\\d+)?[eE]\\+\\d+");

    private final String realm;
    private final SimVault vault;

    SecretsCheck(String realm, SimVault vault) {
        this.realm = realm;
        this.vault = vault;
    }

    Secrets apply(String privateId, SubscriberDraft draft, Secrets stored) {
        Long sqn = draft.sqn();
        if (sqn != null && (sqn < 0 || sqn > Sim.LAST_SQN)) {
            throw new InvalidSubscriberException("sqn", "sqn must be a number from 0 to " + Sim.LAST_SQN + ".");
        }
        return new Secrets(
                password(privateId, draft.password(), stored.password()),
                simKeys(privateId, draft, stored.simKeys()),
                sqn == null ? stored.sqnFloor() : sqn);
    }

    private @Nullable PasswordHashes password(
            String privateId, @Nullable String given, @Nullable PasswordHashes stored) {
        if (given == null || given.isEmpty()) {
            return given == null ? stored : null;
        }
        if (given.length() > LONGEST_PASSWORD) {
            throw new InvalidSubscriberException(
                    "password", "A password may have " + LONGEST_PASSWORD + " characters at most.");
        }
        return PasswordHashes.of(privateId, realm, given);
    }

    private byte @Nullable [] simKeys(String privateId, SubscriberDraft draft, byte @Nullable [] stored) {
        byte[] k = hex("k", draft.k(), KEY_DIGITS);
        byte[] opc = hex("opc", draft.opc(), KEY_DIGITS);
        byte[] op = hex("op", draft.op(), KEY_DIGITS);
        byte[] amf = hex("amf", draft.amf(), AMF_DIGITS);
        Optional<Sim> before = stored == null ? Optional.empty() : vault.open(stored, privateId);
        if (k != null) {
            byte[] kept = before.map(Sim::amf).orElseGet(() -> HexFormat.of().parseHex(DEFAULT_AMF));
            return vault.seal(new Sim(k, operatorKey(k, opc, op), amf == null ? kept : amf), privateId);
        }
        if (opc != null || op != null) {
            throw new InvalidSubscriberException("k", (opc == null ? "op" : "opc") + " needs the SIM's k with it.");
        }
        if (draft.k() != null) {
            return null;
        }
        return amf == null
                ? stored
                : before.map(sim -> vault.seal(sim.withAmf(amf), privateId)).orElse(stored);
    }

    private static byte[] operatorKey(byte[] k, byte @Nullable [] opc, byte @Nullable [] op) {
        byte[] derived = op == null ? opc : Milenage.opc(k, op);
        if (derived == null) {
            throw new InvalidSubscriberException("opc", "k needs opc or op with it.");
        }
        if (opc != null && !Arrays.equals(opc, derived)) {
            throw new InvalidSubscriberException(
                    "opc", "opc is not what k and op give: leave out the one that is wrong.");
        }
        return derived;
    }

    private static byte @Nullable [] hex(String field, @Nullable String given, int digits) {
        if (given == null || given.isBlank()) {
            return null;
        }
        String text = SPACING.matcher(given.strip()).replaceAll("");
        if (EXPONENT.matcher(text).matches()) {
            throw new InvalidSubscriberException(
                    field,
                    "A spreadsheet has rounded " + field
                            + " to a number: format the column as text, and enter it again.");
        }
        if (!text.chars().allMatch(HexFormat::isHexDigit)) {
            throw new InvalidSubscriberException(
                    field, field + " must be " + digits + " hex digits, and has other characters.");
        }
        if (text.length() != digits) {
            throw new InvalidSubscriberException(
                    field, field + " must be " + digits + " hex digits, not " + text.length() + ".");
        }
        return HexFormat.of().parseHex(text);
    }
}
