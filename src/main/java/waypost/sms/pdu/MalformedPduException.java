package waypost.sms.pdu;

/** A PDU that cannot be read. The message is a clause that names the field, and quotes none of the text. */
public final class MalformedPduException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final RpCause rpCause;

    MalformedPduException(String fault) {
        this(RpCause.INVALID_MANDATORY_INFORMATION, fault);
    }

    MalformedPduException(RpCause rpCause, String fault) {
        super(fault, null, false, false);
        this.rpCause = rpCause;
    }

    public RpCause rpCause() {
        return rpCause;
    }
}
