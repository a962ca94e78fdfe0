package waypost.dialog;

import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;

/** A proxy's part in negotiating session timers (RFC 4028 8). */
public final class SessionTimers {
    private static final String TIMER = "timer";

    private final long wanted;

    public SessionTimers(Settings settings) {
        wanted = settings.get(DialogSettings.SESSION_EXPIRES).toSeconds();
    }

    /** An INVITE or UPDATE with a session timer, if it asked for none itself. Other requests are unchanged. */
    public SipRequest request(SipRequest request) {
        if (wanted == 0 || !refreshes(request) || request.has(HeaderNames.SESSION_EXPIRES)) {
            return request;
        }
        return request.append(
                HeaderNames.SESSION_EXPIRES, Long.toString(Math.max(wanted, seconds(request.header("Min-SE")))));
    }

    /** Makes the sender of {@code sent} the refresher, if it knows session timers and the answering phone does not. */
    public SipResponse response(SipRequest sent, SipResponse response) {
        if (!response.isSuccess() || !refreshes(sent) || response.has(HeaderNames.SESSION_EXPIRES)) {
            return response;
        }
        long asked = seconds(sent.header(HeaderNames.SESSION_EXPIRES));
        if (asked <= 0 || !sent.lists(HeaderNames.SUPPORTED, TIMER)) {
            return response;
        }
        SipResponse timed = response.append(HeaderNames.SESSION_EXPIRES, asked + ";refresher=uac");
        return timed.lists(HeaderNames.REQUIRE, TIMER) ? timed : timed.append(HeaderNames.REQUIRE, TIMER);
    }

    static boolean refreshes(SipRequest request) {
        return request.is(Methods.INVITE) || request.is(Methods.UPDATE);
    }

    /** The seconds before any parameters, or -1 if there are none that can be read. */
    static long seconds(@Nullable String value) {
        if (value == null) {
            return -1;
        }
        int semicolon = value.indexOf(';');
        try {
            return SipText.number((semicolon < 0 ? value : value.substring(0, semicolon)).trim(), "A time");
        } catch (SipSyntaxException e) {
            return -1;
        }
    }
}
