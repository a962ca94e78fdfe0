package waypost.records;

import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.net.Cause;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.Uri;
import waypost.trace.Event;
import waypost.trace.Lane;

/** The record of a request until it is stored. It keeps a few short texts, and no message. */
final class Draft {
    static final int LONGEST_TEXT = 255;
    static final int LONGEST_SENTENCE = 1_000;

    final long key;
    final String callId;
    final Lane asker;
    final boolean isCall;
    final long firstOrder;
    final long startedAt;
    final int vias;

    /** Whether this node stores the record. The others on its way only add what they alone know. */
    final boolean isOwn;

    /** 0 until the final response. */
    int status;

    long lastOrder;
    long settledAt;
    long hungUpAt;

    /** What a later addition finds the stored record by; 0 if none can come. */
    long awaits;

    private final String source;
    private final String transport;
    private final String device;
    private String from;
    private String to;
    private String reached = "";
    private String chargingId = "";
    private boolean wasPassedOn;
    private boolean isAsserted;
    private @Nullable Cause cause;

    Draft(long key, Event.Passed first, SipRequest request, boolean isOwn) {
        this.key = key;
        this.isOwn = isOwn;
        callId = cut(request.callId(), LONGEST_SENTENCE);
        asker = first.from();
        isCall = request.is(Methods.INVITE);
        firstOrder = first.order();
        startedAt = first.millis();
        vias = request.headers(HeaderNames.VIA).size();
        source = asker.address();
        transport = request.has(HeaderNames.VIA) ? cut(request.topVia().transport(), LONGEST_TEXT) : "";
        device = cut(Objects.requireNonNullElse(request.header("User-Agent"), ""), LONGEST_TEXT);
        from = plain(request.from().uri());
        to = plain(request.uri());
    }

    /** Takes what a role has put into the request. What a neighbour wrote there is not believed until a role relays it. */
    void relayed(SipRequest request) {
        wasPassedOn = true;
        NameAddress asserted = isAsserted ? null : request.address(HeaderNames.P_ASSERTED_IDENTITY);
        if (asserted != null) {
            isAsserted = true;
            from = plain(asserted.uri());
        }
        String vector = chargingId.isEmpty() ? request.header(HeaderNames.P_CHARGING_VECTOR) : null;
        if (vector != null) {
            chargingId = cut(Objects.requireNonNullElse(Params.parse(vector).get("icid-value"), ""), LONGEST_TEXT);
        }
    }

    /** Takes the identity that a role names as it hands the request to a phone. */
    void delivered(SipRequest request) {
        NameAddress called = request.address(HeaderNames.P_CALLED_PARTY_ID);
        reached = called == null ? reached : plain(called.uri());
    }

    void isBetween(String sender, String recipient) {
        isAsserted = true;
        from = cut(sender, LONGEST_TEXT);
        to = cut(recipient, LONGEST_TEXT);
    }

    void settle(int finalStatus, long millis, long order) {
        status = finalStatus;
        settledAt = millis;
        lastOrder = order;
    }

    /** Whether it is a phone's, and got no further than the first role. */
    boolean wasStoppedAtEntry() {
        return !wasPassedOn && asker.kind() == Lane.Kind.PHONE;
    }

    boolean isAnsweredCall() {
        return isCall && status < 300;
    }

    /** A message centre answers 202 before it reads the text, and only then knows whom it is for, or refuses it. */
    boolean isAcceptedText() {
        return !isCall && status == 202;
    }

    @Nullable
    Cause cause() {
        return cause;
    }

    void failedBy(Cause found) {
        cause = Cause.of(cut(found.code(), LONGEST_TEXT), cut(found.sentence(), LONGEST_SENTENCE));
    }

    CallRecord toRecord() {
        long endedAt = isAnsweredCall() ? hungUpAt : settledAt;
        return new CallRecord(
                isCall ? CallRecord.Kind.CALL : CallRecord.Kind.TEXT,
                from,
                to,
                reached.equals(to) ? "" : reached,
                Instant.ofEpochMilli(startedAt),
                isAnsweredCall() ? Instant.ofEpochMilli(settledAt) : null,
                endedAt == 0 ? null : Instant.ofEpochMilli(endedAt),
                status,
                cause == null ? "" : cause.code(),
                cause == null ? "" : cause.sentence(),
                chargingId,
                callId,
                source,
                transport,
                device);
    }

    /** Without parameters, or the password that RFC 3261 19.1.1 advises against. */
    private static String plain(Uri uri) {
        int colon = uri.isSip() ? uri.user().indexOf(':') : -1;
        String user = colon < 0 ? uri.user() : uri.user().substring(0, colon);
        return cut(new Uri(uri.scheme(), user, uri.host(), uri.port(), Params.NONE, "").toString(), LONGEST_TEXT);
    }

    /** PostgreSQL stores no NUL, which an escape in a URI can put into a sentence. */
    private static String cut(String text, int length) {
        return text.substring(0, Math.min(text.length(), length)).replace('\0', ' ');
    }
}
