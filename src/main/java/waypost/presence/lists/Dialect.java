package waypost.presence.lists;

import java.util.Locale;
import java.util.Objects;
import waypost.events.EventHeader;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;

/** How a list's NOTIFYs are spelled for the phone that gets them. */
enum Dialect {
    STANDARD,
    /** Linphone 5.1 ignores a list unless its event is {@code Presence}, and finds parts only by a bare Content-Id. */
    LINPHONE;

    static Dialect of(SipRequest subscribe) {
        String agent = Objects.requireNonNullElse(subscribe.header("User-Agent"), "");
        return agent.toLowerCase(Locale.ROOT).contains("linphone") ? LINPHONE : STANDARD;
    }

    String contentIdLine(String cid) {
        return this == LINPHONE ? "Content-Id: " + cid : "Content-ID: <" + cid + ">";
    }

    SipRequest spell(SipRequest notify) {
        if (this == STANDARD) {
            return notify;
        }
        EventHeader event = new EventHeader("Presence", EventHeader.of(notify).id());
        return notify.with(HeaderNames.EVENT, event.toString());
    }
}
