package waypost.pcscf.ipsec;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** The parameters that IMS adds to digest headers between P-CSCF and S-CSCF (TS 24.229 7.2A.1 and 7.2A.2). */
public final class AuthHeaders {
    private static final String INTEGRITY_PROTECTED = "integrity-protected";
    private static final String RENEWAL = "sa-renewal";

    private AuthHeaders() {}

    /** The message without the session keys of an AKA challenge, which must never reach a phone. */
    public static <M extends SipMessage<M>> M withoutKeys(M message) {
        return edited(
                message,
                HeaderNames.WWW_AUTHENTICATE,
                params -> params.without("ck").without("ik"));
    }

    /**
     * The request with the P-CSCF's own word on its protection, in place of any that the phone gave.
     *
     * @param protection gives the value of integrity-protected for each set of credentials
     * @param keepsAssociation tells our own S-CSCF that a challenge could make no new associations beside the old
     */
    static SipRequest marked(SipRequest register, Function<Params, String> protection, boolean keepsAssociation) {
        return edited(register, HeaderNames.AUTHORIZATION, given -> {
            Params marked = given.without(INTEGRITY_PROTECTED)
                    .without(RENEWAL)
                    .with(INTEGRITY_PROTECTED, SipText.quote(protection.apply(given)));
            return keepsAssociation ? marked.with(RENEWAL, "\"no\"") : marked;
        });
    }

    /** The parameters of each line of a header. */
    static List<Params> paramsOf(SipMessage<?> message, String name) {
        return message.headers(name).stream()
                .map(line -> Params.parse(line.value().substring(schemeEnd(line.value())), ','))
                .toList();
    }

    private static <M extends SipMessage<M>> M edited(M message, String name, UnaryOperator<Params> edit) {
        if (!message.has(name)) {
            return message;
        }
        List<Header> lines = new ArrayList<>(2);
        for (Header line : message.headers(name)) {
            int end = schemeEnd(line.value());
            Params given = Params.parse(line.value().substring(end), ',');
            Params wanted = edit.apply(given);
            lines.add(
                    wanted.equals(given)
                            ? line
                            : new Header(name, spelled(line.value().substring(0, end), wanted)));
        }
        return message.withLines(name, lines);
    }

    private static String spelled(String scheme, Params params) {
        StringJoiner text = new StringJoiner(", ", scheme + ' ', "");
        for (Params.Param param : params.list()) {
            text.add(param.value() == null ? param.name() : param.name() + '=' + param.value());
        }
        return text.toString();
    }

    private static int schemeEnd(String value) {
        int end = 0;
        while (end < value.length() && Character.isLetterOrDigit(value.charAt(end))) {
            end++;
        }
        return end;
    }
}
