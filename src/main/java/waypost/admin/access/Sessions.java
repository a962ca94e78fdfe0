package waypost.admin.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import waypost.admin.http.Problem;
import waypost.admin.http.Request;

/** Signs browsers in and out. Sessions are this node's alone, and end with it. */
public final class Sessions {
    private static final int MOST_SESSIONS = 1000;
    private static final int FAILURES_A_MINUTE = 5;

    private final Cache<String, Session> sessions =
            Caffeine.newBuilder().maximumSize(MOST_SESSIONS).build();
    private final AdminToken token;
    private final ConsolePassword password;
    private final Throttle throttle;
    private final Duration lifetime;
    private final Clock clock;

    public Sessions(AdminToken token, ConsolePassword password, Duration lifetime, Clock clock) {
        this.token = token;
        this.password = password;
        this.throttle = new Throttle(FAILURES_A_MINUTE, clock);
        this.lifetime = lifetime;
        this.clock = clock;
    }

    public Optional<Session> of(Request request) {
        return Optional.ofNullable(sessions.getIfPresent(request.cookie(cookieName(request))))
                .filter(session -> clock.instant().isBefore(session.expiresAt()));
    }

    /** Returns the Set-Cookie value of a new session. */
    public String signIn(Request request, String secret) {
        confirm(request, secret);
        Session session = new Session(clock.instant().plus(lifetime));
        sessions.put(session.id(), session);
        return cookie(request, session.id());
    }

    /** Returns the Set-Cookie value that clears the cookie. */
    public String signOut(Request request, Session session) {
        sessions.invalidate(session.id());
        return cookie(request, "") + "; Max-Age=0";
    }

    /**
     * Sets the password, or removes it if it is empty, and ends every other session.
     *
     * @param proof the token or the current password
     */
    public void changePassword(Request request, Session session, String proof, String changed) {
        confirm(request, proof);
        if (changed.isEmpty()) {
            password.remove();
        } else {
            password.set(changed);
        }
        sessions.asMap().keySet().retainAll(Set.of(session.id()));
    }

    public long size() {
        return sessions.estimatedSize();
    }

    private void confirm(Request request, String secret) {
        if (!throttle.attempt(request.source(), () -> token.matches(secret.strip()) || password.matches(secret))) {
            throw new Problem(403, "That is neither the admin token nor the password.").with("field", "secret");
        }
    }

    private static String cookie(Request request, String value) {
        return cookieName(request) + "=" + value + "; Path=" + request.root() + "/; HttpOnly; SameSite=Strict"
                + (request.isSecure() ? "; Secure" : "");
    }

    /** Browsers share cookies between the ports of a host, and one host often runs several nodes. */
    private static String cookieName(Request request) {
        return "waypost-" + request.port();
    }
}
