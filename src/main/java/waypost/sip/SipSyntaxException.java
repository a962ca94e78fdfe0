package waypost.sip;

/** Text that breaks the SIP grammar. A request that causes one is answered 400 with its message. */
public final class SipSyntaxException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public SipSyntaxException(String cause) {
        super(cause, null, false, false);
    }
}
