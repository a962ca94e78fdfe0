package waypost.scscf.service;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import waypost.keys.Signer;
import waypost.sip.Methods;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/** The requests that are at application servers, by the original dialog identifier in their Route (TS 24.229 5.4.3.4). */
final class Visits {
    private static final String PARAMETER = "odi";
    private static final int MOST_OPEN = 200_000;
    private static final int ID_BYTES = 8;
    /** A B2BUA may answer the caller, play an announcement, and only then call on. */
    private static final Duration AFTER_ANSWER = Duration.ofMinutes(5);

    private final Uri self;
    private final Signer signer;
    private final Map<String, Visit> unanswered = new HashMap<>();
    private final Cache<String, Visit> answered;

    Visits(Uri self, Signer signer, Clock clock) {
        this.self = self;
        this.signer = signer;
        this.answered = Caffeine.newBuilder()
                .executor(Runnable::run)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .maximumSize(MOST_OPEN)
                .expireAfterWrite(AFTER_ANSWER)
                .build();
    }

    static boolean isToken(@Nullable Uri route) {
        return route != null && route.params().has(PARAMETER);
    }

    /** Remembers a visit under a new id, until {@link #close}. */
    String open(Visit visit) {
        String id = Tokens.hex(ID_BYTES);
        unanswered.put(id, visit);
        return id;
    }

    /** The Route entry by which the server sends the request back. */
    Uri routeBack(String id) {
        return self.withParam(PARAMETER, signer.seal(id, ""));
    }

    @Nullable
    Visit find(Uri route) {
        String id = signer.open(route.param(PARAMETER), "");
        if (id == null) {
            return null;
        }
        Visit visit = unanswered.get(id);
        return visit != null ? visit : answered.getIfPresent(id);
    }

    void close(String id, SipResponse last) {
        Visit visit = unanswered.remove(id);
        if (visit != null && last.isSuccess() && last.is(Methods.INVITE)) {
            answered.put(id, visit);
        }
    }

    long size() {
        return unanswered.size() + answered.estimatedSize();
    }
}
