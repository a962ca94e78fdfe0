package waypost.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.time.Instant;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import waypost.sip.Tokens;

/** One browser's sign-in. */
public final class Session {
    private final String id = Tokens.hex(24);
    private final String formToken = Tokens.hex(24);
    private final AtomicReference<String> notice = new AtomicReference<>("");
    private final Instant expiresAt;

    Session(Instant expiresAt) {
        this.expiresAt = expiresAt;
    }

    /** What each form carries, to prove that it came from one of our pages. */
    public String formToken() {
        return formToken;
    }

    public boolean issued(String claimedFormToken) {
        return MessageDigest.isEqual(claimedFormToken.getBytes(UTF_8), formToken.getBytes(UTF_8));
    }

    /** Keeps a sentence for the next page. */
    public void leaveNotice(String sentence) {
        notice.set(sentence);
    }

    public String takeNotice() {
        return Objects.requireNonNull(notice.getAndSet(""));
    }

    String id() {
        return id;
    }

    Instant expiresAt() {
        return expiresAt;
    }
}
