package waypost.sip;

/** An immutable SIP response. */
public final class SipResponse extends SipMessage<SipResponse> {
    private final int status;
    private final String reason;

    SipResponse(int status, String reason, Header[] lines, byte[] content) {
        super(lines, content);
        this.status = status;
        this.reason = reason;
    }

    @Override
    SipResponse copy(Header[] newLines, byte[] newContent) {
        return newLines == lines && newContent == content
                ? this
                : new SipResponse(status, reason, newLines, newContent);
    }

    @Override
    public String method() {
        return cseq().method();
    }

    public int status() {
        return status;
    }

    public String reason() {
        return reason;
    }

    /** The same headers and body under another status, with its usual reason phrase. */
    public SipResponse withStatus(int changed) {
        return new SipResponse(changed, ReasonPhrases.of(changed), lines, content);
    }

    public SipResponse withReason(String changed) {
        return new SipResponse(status, changed.replace('\r', ' ').replace('\n', ' '), lines, content);
    }

    /** Adds a Warning (RFC 3261 20.43) whose agent is a pseudonym, so that it shows no node's name. */
    public SipResponse withWarning(String text) {
        return append(HeaderNames.WARNING, "399 waypost " + SipText.quote(text));
    }

    public boolean isFinal() {
        return status >= 200;
    }

    public boolean isSuccess() {
        return status >= 200 && status < 300;
    }

    public boolean isFailure() {
        return status >= 300;
    }

    @Override
    public String startLine() {
        return "SIP/2.0 " + status + " " + reason;
    }
}
