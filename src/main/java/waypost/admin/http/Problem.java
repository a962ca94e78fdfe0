package waypost.admin.http;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.hss.InvalidSubscriberException;
import waypost.net.Refusal;
import waypost.sip.SipSyntaxException;

/** Ends an HTTP request with an error (RFC 9457). Its message is a sentence for the user. */
public final class Problem extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(Problem.class);

    private final int status;
    private final transient Map<String, Object> members = new LinkedHashMap<>();
    private final transient Map<String, String> headers = new LinkedHashMap<>();

    public Problem(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    /** What any exception means to a client. One that nobody expected is logged. */
    public static Problem of(RuntimeException thrown) {
        Throwable cause =
                thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
        if (cause instanceof Problem problem) {
            return problem;
        }
        if (cause instanceof InvalidSubscriberException invalid) {
            return new Problem(invalid.isConflict() ? 409 : 400, String.valueOf(invalid.getMessage()))
                    .with("field", invalid.field());
        }
        if (cause instanceof Refusal refusal) {
            Problem problem = new Problem(refusal.status(), refusal.failure().sentence());
            return refusal.status() == 503 ? problem.withHeader("Retry-After", "5") : problem;
        }
        if (cause instanceof TimeoutException) {
            return new Problem(503, "The node is too busy to answer; try again.").withHeader("Retry-After", "5");
        }
        LOG.error("An admin request failed", cause);
        return new Problem(500, "The node failed to do this; its log says why.");
    }

    /** Runs work on what a user gave, and makes its complaint a 400. */
    public static <T> T unlessValid(Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException | SipSyntaxException e) {
            throw new Problem(400, String.valueOf(e.getMessage()));
        }
    }

    public Problem with(String member, Object value) {
        members.put(member, value);
        return this;
    }

    public Problem withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    public int status() {
        return status;
    }

    public Map<String, Object> document() {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("title", title());
        document.put("status", status);
        document.put("detail", String.valueOf(getMessage()));
        document.putAll(members);
        return document;
    }

    public Reply asJson() {
        return shownAs(Reply.text("application/problem+json", Json.write(document())));
    }

    /** A reply that explains this problem, with its status and headers. */
    public Reply shownAs(Reply reply) {
        headers.forEach(reply::withHeader);
        return reply.withStatus(status);
    }

    private String title() {
        return switch (status) {
            case 400 -> "Bad Request";
            case 401 -> "Unauthorized";
            case 403 -> "Forbidden";
            case 404 -> "Not Found";
            case 405 -> "Method Not Allowed";
            case 409 -> "Conflict";
            case 413 -> "Content Too Large";
            case 429 -> "Too Many Requests";
            case 503 -> "Service Unavailable";
            default -> "Error";
        };
    }
}
