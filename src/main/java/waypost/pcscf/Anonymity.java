package waypost.pcscf;

import java.util.List;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.Privacy;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/**
 * What a called phone is not shown of its caller, for the whole dialog (RFC 3323 5.1 and 5.3, RFC 5379 4.1).
 *
 * @param header hides what routes: Via, Contact and History-Info
 * @param user hides what the caller wrote about themselves, such as From
 */
record Anonymity(boolean header, boolean user) {

    static final Anonymity NONE = new Anonymity(false, false);

    private static final Uri ANONYMOUS = Uri.parse("sip:anonymous@anonymous.invalid");
    private static final List<String> ABOUT_THE_USER = List.of(
            "Call-Info",
            "Identity",
            "In-Reply-To",
            "Organization",
            "Referred-By",
            "Reply-To",
            "Server",
            "Subject",
            "User-Agent");

    static Anonymity askedBy(SipRequest initial) {
        return new Anonymity(Privacy.asks(initial, "header"), Privacy.asks(initial, "user"));
    }

    /** Reads what {@link #letters} wrote. */
    static Anonymity parse(String letters) {
        return new Anonymity(letters.contains("h"), letters.contains("u"));
    }

    String letters() {
        return (header ? "h" : "") + (user ? "u" : "");
    }

    /** Hides all but Contact, which needs a token in its place. */
    <M extends SipMessage<M>> M applyTo(M message) {
        if (!header && !user) {
            return message;
        }
        M shown = message.without(HeaderNames.P_ASSERTED_IDENTITY);
        if (header) {
            shown = shown.without("History-Info");
            shown = message instanceof SipRequest ? shown.without(HeaderNames.VIA) : shown;
        }
        if (user) {
            for (String name : ABOUT_THE_USER) {
                shown = shown.without(name);
            }
            String caller = message instanceof SipRequest ? HeaderNames.FROM : HeaderNames.TO;
            String tag = message instanceof SipRequest ? message.fromTag() : message.toTag();
            Params params = tag.isEmpty() ? Params.NONE : Params.NONE.with("tag", tag);
            shown = shown.withAddresses(caller, List.of(new NameAddress("Anonymous", ANONYMOUS, params)));
        }
        return shown;
    }
}
