package waypost.auth;

import java.time.Clock;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import waypost.keys.KeyRing;
import waypost.keys.Signer;
import waypost.sip.Tokens;

/**
 * Issues nonces, and accepts each count of each once. A challenge costs no memory: a nonce holds its own time and
 * serial number under a signature, and is remembered only once a right answer has used it. The key lives only in this
 * object, so a restart, which forgets the counts, also voids the nonces. Any thread may use it.
 */
public final class Nonces {
    /** What became of an answer's nonce. Every verdict but the first calls for a stale challenge. */
    public enum Verdict {
        FRESH,
        EXPIRED,
        REPLAYED,
        /** Not issued by this object for this binding. */
        UNKNOWN
    }

    private static final int MOST_REMEMBERED = 100_000;
    private static final int RADIX = Character.MAX_RADIX;

    private record Use(long issuedAt, CountWindow counts) {}

    private final Signer signer = new KeyRing(List.of(Tokens.hex(32))).signer("nonce");
    private final Clock clock;
    private final long lifetimeMillis;
    private final int capacity;
    private final Map<Long, Use> used = new LinkedHashMap<>();
    private long lastSerial;
    private long forgottenUpTo;

    public Nonces(Clock clock, Duration lifetime) {
        this(clock, lifetime, MOST_REMEMBERED);
    }

    Nonces(Clock clock, Duration lifetime, int capacity) {
        this.clock = clock;
        this.lifetimeMillis = lifetime.toMillis();
        this.capacity = capacity;
    }

    /** A new nonce, good only with the same binding, such as a user's name. The binding may be empty. */
    public synchronized String issue(String binding) {
        lastSerial++;
        return signer.seal(Long.toString(clock.millis(), RADIX) + "." + Long.toString(lastSerial, RADIX), binding);
    }

    /** Uses up the nonce count of credentials. Call it only after {@link Credentials#proves} held. */
    public synchronized Verdict redeem(Credentials credentials, String binding) {
        String state = signer.open(credentials.nonce(), binding);
        if (state == null) {
            return Verdict.UNKNOWN;
        }
        int dot = state.indexOf('.');
        long issuedAt = Long.parseLong(state, 0, dot, RADIX);
        long serial = Long.parseLong(state, dot + 1, state.length(), RADIX);
        if (hasExpired(issuedAt) || (serial <= forgottenUpTo && !used.containsKey(serial))) {
            return Verdict.EXPIRED;
        }
        Use use = used.computeIfAbsent(serial, key -> new Use(issuedAt, new CountWindow()));
        boolean isFirstUse = use.counts().admit(credentials.count());
        sweep();
        return isFirstUse ? Verdict.FRESH : Verdict.REPLAYED;
    }

    /** Forgets expired nonces, and the oldest beyond the capacity, which then count as expired. */
    public synchronized void sweep() {
        Iterator<Map.Entry<Long, Use>> oldestFirst = used.entrySet().iterator();
        while (oldestFirst.hasNext()) {
            Map.Entry<Long, Use> oldest = oldestFirst.next();
            if (used.size() <= capacity && !hasExpired(oldest.getValue().issuedAt())) {
                return;
            }
            forgottenUpTo = Math.max(forgottenUpTo, oldest.getKey());
            oldestFirst.remove();
        }
    }

    /** How many nonces are remembered. */
    public synchronized int size() {
        return used.size();
    }

    private boolean hasExpired(long issuedAt) {
        return clock.millis() - issuedAt > lifetimeMillis;
    }
}
