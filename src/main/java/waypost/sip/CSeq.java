package waypost.sip;

/** A CSeq value (RFC 3261 20.16). */
public record CSeq(long number, String method) {

    public static CSeq parse(String text) {
        int space = text.replace('\t', ' ').indexOf(' ');
        String method = text.substring(space + 1).trim();
        if (space < 0 || !SipText.isToken(method)) {
            throw new SipSyntaxException("Bad CSeq: " + SipText.excerpt(text));
        }
        return new CSeq(SipText.number(text.substring(0, space), "CSeq"), method);
    }

    @Override
    public String toString() {
        return number + " " + method;
    }
}
