package waypost.hss.store;

import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.hibernate.StatelessSession;
import org.jspecify.annotations.Nullable;
import waypost.hss.AuthVector;
import waypost.hss.aka.Sim;
import waypost.hss.aka.SimVault;
import waypost.keys.KeySettings;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.storage.Database;
import waypost.storage.Sql;

/** Makes AKA vectors. Each sequence number is on disk before its vector exists, so a crash cannot repeat one. */
final class AkaVectors {
    /** The low five bits are an index, and the rest count (TS 33.102 C.3.2). */
    private static final long STEP = 32;
    /** A SIM refuses a number that is further ahead of its own than this (TS 33.102 C.2.1). */
    private static final long REACH = STEP << 28;

    private final Database database;
    private final SimVault vault;
    private final SecureRandom random = new SecureRandom();

    AkaVectors(Database database, SimVault vault) {
        this.database = database;
        this.vault = vault;
    }

    CompletableFuture<AuthVector> next(Account account, byte[] simKeys, AuthVector.@Nullable Resync resync) {
        String privateId = account.privateId();
        Sim sim = vault.open(simKeys, privateId).orElseThrow(() -> locked(privateId));
        long floor = resync == null
                ? account.secrets().sqnFloor()
                : sim.reportedSqn(resync.nonce(), resync.auts()).orElseThrow(() -> badAuts(privateId));
        return database.transact(session -> advance(session, privateId, floor, resync != null))
                .thenApply(sqn -> sim.vector(sqn, random))
                .thenApply(vector -> new AuthVector.Aka(
                        vector.nonce(),
                        vector.xres(),
                        vector.ck(),
                        vector.ik(),
                        account.secrets().password()));
    }

    private static long advance(StatelessSession session, String privateId, long floor, boolean isFromSim) {
        List<long[]> stored = Sql.query(
                session,
                "select sqn, sqn_floor from aka_sequence where private_id = ? for update",
                row -> new long[] {row.getLong(1), row.getLong(2)},
                privateId);
        if (stored.isEmpty()) {
            Sql.update(session, "insert into aka_sequence (private_id, sqn, sqn_floor) values (?, 0, 0)", privateId);
        }
        long last = stored.isEmpty() ? 0 : stored.get(0)[0];
        long applied = stored.isEmpty() ? 0 : stored.get(0)[1];
        // The count goes back only if the SIM could never accept it (TS 33.102 6.3.5). An admin's number applies once,
        // so that a mistyped one does not undo every resynchronisation.
        long from;
        if (isFromSim) {
            from = last - floor >= REACH ? floor : Math.max(last, floor);
        } else {
            from = floor == applied ? last : Math.max(last, floor);
        }
        long next = (from / STEP + 1) * STEP;
        if (next > Sim.LAST_SQN) {
            throw refusal(
                    403,
                    "sequence-used-up",
                    "The SIM of " + privateId + " has used its last sequence number.",
                    privateId);
        }
        Sql.update(
                session,
                "update aka_sequence set sqn = ?, sqn_floor = ? where private_id = ?",
                next,
                isFromSim ? applied : floor,
                privateId);
        return next;
    }

    private static Refusal badAuts(String privateId) {
        return refusal(
                403,
                "wrong-sim-keys",
                "The SIM's request to resynchronise does not verify: K or OPc of " + privateId + " is not the SIM's.",
                privateId);
    }

    private static Refusal refusal(int status, String code, String sentence, String privateId) {
        return new Refusal(status, Cause.of(code, sentence).fixAt(Cause.Place.SUBSCRIBER, privateId));
    }

    private static Refusal locked(String privateId) {
        return new Refusal(
                500,
                Cause.of(
                                "sim-keys-locked",
                                "The SIM keys of " + privateId + " were encrypted with a secret that this node lacks.")
                        .fixAt(Cause.Place.SETTING, KeySettings.SECRETS.key()));
    }
}
