package waypost.events;

import java.time.Duration;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipText;

/** The shortest and longest life that a SUBSCRIBE or PUBLISH is given. */
public record Expiry(Duration shortest, Duration longest) {

    /** The seconds that a request gets: 0 to end, and otherwise at least the shortest, or it is refused with 423. */
    public long grant(SipRequest request, Duration unstated) {
        String header = request.header(HeaderNames.EXPIRES);
        long least = shortest.toSeconds();
        long asked =
                header == null ? Math.max(unstated.toSeconds(), least) : SipText.number(header, HeaderNames.EXPIRES);
        if (asked > 0 && asked < least) {
            throw new Refusal(
                            423,
                            "interval-too-brief",
                            "The " + request.method() + " asked for " + asked + " s, and the least is " + least + " s.")
                    .with(HeaderNames.MIN_EXPIRES, Long.toString(least));
        }
        return Math.min(asked, longest.toSeconds());
    }
}
