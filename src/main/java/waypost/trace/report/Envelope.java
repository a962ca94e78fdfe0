package waypost.trace.report;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * What identifies a message. A part that a malformed message lacks is empty.
 *
 * @param status 0 for a request
 * @param branch of the top Via
 * @param from the URI of From
 * @param fromName the display name of From
 * @param intent what a request asks that its method does not say: {@code remove}, {@code query} or nothing
 * @param transport of the top Via
 * @param device User-Agent, or else Server
 */
public record Envelope(
        String callId,
        String method,
        int status,
        String cseq,
        String branch,
        String requestUri,
        String from,
        String fromName,
        String to,
        String toTag,
        String intent,
        String transport,
        String device) {
    static final String REMOVE = "remove";
    static final String QUERY = "query";
    private static final int LONGEST_DEVICE = 200;

    public Envelope {
        // An older node's report has none of these.
        intent = Objects.requireNonNullElse(intent, "");
        transport = Objects.requireNonNullElse(transport, "");
        device = Objects.requireNonNullElse(device, "");
    }

    public Envelope(
            String callId,
            String method,
            int status,
            String cseq,
            String branch,
            String requestUri,
            String from,
            String fromName,
            String to,
            String toTag) {
        this(callId, method, status, cseq, branch, requestUri, from, fromName, to, toTag, "", "", "");
    }

    static Envelope of(String callId, SipMessage<?> message) {
        return new Envelope(
                callId,
                read(message::method),
                message instanceof SipResponse response ? response.status() : 0,
                read(() -> message.cseq().toString()),
                read(() -> message.topVia().branch()),
                message instanceof SipRequest request ? address(request.uri()) : "",
                read(() -> address(message.from().uri())),
                read(() -> message.from().displayName()),
                read(() -> address(message.to().uri())),
                read(message::toTag),
                message instanceof SipRequest request ? read(() -> intentOf(request)) : "",
                read(() -> message.topVia().transport()),
                deviceOf(message));
    }

    private static String deviceOf(SipMessage<?> message) {
        String name = Objects.requireNonNullElse(
                message.header("User-Agent"), Objects.requireNonNullElse(message.header("Server"), ""));
        return name.substring(0, Math.min(name.length(), LONGEST_DEVICE));
    }

    private static String intentOf(SipRequest request) {
        String expires = request.header(HeaderNames.EXPIRES);
        if (!request.is(Methods.REGISTER)) {
            boolean fetches = request.is(Methods.SUBSCRIBE) && !request.isInDialog();
            return !isZero(expires) || request.is(Methods.INVITE) ? "" : fetches ? QUERY : REMOVE;
        }
        List<String> contacts = request.values(HeaderNames.CONTACT);
        if (contacts.isEmpty()) {
            return QUERY;
        }
        boolean removes = contacts.contains("*")
                || request.addresses(HeaderNames.CONTACT).stream()
                        .allMatch(contact ->
                                isZero(contact.params().has("expires") ? contact.param("expires") : expires));
        return removes ? REMOVE : "";
    }

    private static boolean isZero(@Nullable String seconds) {
        return seconds != null && SipText.number(seconds, HeaderNames.EXPIRES) == 0;
    }

    boolean isRequest(String wanted) {
        return status == 0 && method.equals(wanted);
    }

    boolean opensExchange() {
        return status == 0 && (toTag.isEmpty() || method.equals(Methods.REGISTER));
    }

    boolean sharesTransactionWith(Envelope other) {
        return callId.equals(other.callId) && cseq.equals(other.cseq);
    }

    /** A URI without its parameters, or the password that RFC 3261 19.1.1 advises against. */
    private static String address(Uri uri) {
        int colon = uri.isSip() ? uri.user().indexOf(':') : -1;
        String user = colon < 0 ? uri.user() : uri.user().substring(0, colon);
        return new Uri(uri.scheme(), user, uri.host(), uri.port(), Params.NONE, "").toString();
    }

    private static String read(Supplier<String> part) {
        try {
            return part.get();
        } catch (SipSyntaxException e) {
            return "";
        }
    }
}
