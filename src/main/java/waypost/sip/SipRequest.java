package waypost.sip;

import java.util.ArrayList;
import java.util.List;

/** An immutable SIP request. */
public final class SipRequest extends SipMessage<SipRequest> {
    private final String method;
    private final Uri uri;

    SipRequest(String method, Uri uri, Header[] lines, byte[] content) {
        super(lines, content);
        this.method = method;
        this.uri = uri;
    }

    /** A request with the mandatory headers except Via, which the sender's transport adds. */
    public static SipRequest of(String method, Uri uri, NameAddress from, NameAddress to, String callId, long cseq) {
        Header[] lines = {
            new Header(HeaderNames.MAX_FORWARDS, "70"),
            Header.of(HeaderNames.FROM, from),
            Header.of(HeaderNames.TO, to),
            new Header(HeaderNames.CALL_ID, callId),
            new Header(HeaderNames.CSEQ, new CSeq(cseq, method).toString())
        };
        return new SipRequest(method, uri, lines, NO_BODY);
    }

    @Override
    SipRequest copy(Header[] newLines, byte[] newContent) {
        return newLines == lines && newContent == content ? this : new SipRequest(method, uri, newLines, newContent);
    }

    @Override
    public String method() {
        return method;
    }

    public Uri uri() {
        return uri;
    }

    public SipRequest withUri(Uri changed) {
        return new SipRequest(method, changed, lines, content);
    }

    public boolean isInDialog() {
        return !toTag().isEmpty() && !is(Methods.REGISTER);
    }

    /** Whether this initial request may create a dialog, so that proxies record-route it. */
    public boolean formsDialog() {
        return !isInDialog() && (is(Methods.INVITE) || is(Methods.SUBSCRIBE) || is(Methods.REFER));
    }

    /** Where the request goes next: the top Route, or else the Request-URI. */
    public Uri nextHop() {
        NameAddress route = address(HeaderNames.ROUTE);
        return route == null ? uri : route.uri();
    }

    /**
     * A response with the headers of RFC 3261 8.2.6.2 and, where it forms a dialog, the Record-Route of 12.1.1. Above
     * 100 it gets a new To tag if the request had none.
     */
    public SipResponse response(int status) {
        boolean echoesRoute = status > 100 && status < 300;
        List<Header> copied = new ArrayList<>(8);
        for (Header line : lines) {
            if (line.is(HeaderNames.VIA)
                    || line.is(HeaderNames.FROM)
                    || line.is(HeaderNames.CALL_ID)
                    || line.is(HeaderNames.CSEQ)
                    || (echoesRoute && line.is(HeaderNames.RECORD_ROUTE))) {
                copied.add(line);
            } else if (line.is(HeaderNames.TO)) {
                copied.add(status == 100 ? line : tagged(line));
            }
        }
        return new SipResponse(status, ReasonPhrases.of(status), copied.toArray(Header[]::new), NO_BODY);
    }

    /** The CANCEL for this INVITE (RFC 3261 9.1), with these Reason values. */
    public SipRequest cancel(List<String> reasons) {
        return sameTransaction(Methods.CANCEL).withValues(HeaderNames.REASON, reasons);
    }

    /** The ACK for a failure response to this INVITE (RFC 3261 17.1.1.3). */
    public SipRequest ackFor(SipResponse failure) {
        return sameTransaction(Methods.ACK).withLines(HeaderNames.TO, failure.headers(HeaderNames.TO));
    }

    private SipRequest sameTransaction(String newMethod) {
        SipRequest request = of(newMethod, uri, from(), to(), callId(), cseq().number())
                .withLines(HeaderNames.FROM, headers(HeaderNames.FROM))
                .withLines(HeaderNames.TO, headers(HeaderNames.TO))
                .withLines(HeaderNames.ROUTE, headers(HeaderNames.ROUTE));
        return has(HeaderNames.VIA) ? request.push(headers(HeaderNames.VIA).get(0)) : request;
    }

    private static Header tagged(Header to) {
        try {
            return to.address().params().has("tag") ? to : new Header(to.name(), to.value() + ";tag=" + Tokens.tag());
        } catch (SipSyntaxException e) {
            // The 400 for an unreadable To still has to echo it.
            return to;
        }
    }

    @Override
    public String startLine() {
        return method + " " + uri + " SIP/2.0";
    }
}
