package waypost.hss.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a subscriber proves their identity with.
 *
 * @param simKeys sealed by the vault
 * @param sqnFloor the sequence number that an admin gave, which every challenge must exceed
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Secrets(@Nullable PasswordHashes password, byte @Nullable [] simKeys, long sqnFloor) {
    static final Secrets NONE = new Secrets(null, null, 0);

    static Secrets of(SubscriberRow row) {
        byte[] hashes = row.digestHashes;
        String realm = row.realm;
        return new Secrets(
                hashes == null || realm == null ? null : new PasswordHashes(row.privateId, realm.intern(), hashes),
                row.simKeys,
                row.sqnFloor);
    }

    void writeTo(SubscriberRow row) {
        row.realm = password == null ? null : password.realm();
        row.digestHashes = password == null ? null : password.bytes();
        row.simKeys = simKeys;
        row.sqnFloor = sqnFloor;
    }

    /** Whether both hold the same bytes, which spares opening the SIM keys to compare them. */
    boolean hasKeysOf(Secrets other) {
        return Arrays.equals(simKeys, other.simKeys)
                && Arrays.equals(
                        password == null ? null : password.bytes(),
                        other.password == null ? null : other.password.bytes());
    }

    boolean isEmpty() {
        return password == null && simKeys == null;
    }
}
