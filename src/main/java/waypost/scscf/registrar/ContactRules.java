package waypost.scscf.registrar;

import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.scscf.ScscfSettings;
import waypost.sip.HeaderNames;
import waypost.sip.SipText;

/** The bounds on what a REGISTER may ask for. */
record ContactRules(long leastSeconds, long mostSeconds, int mostContacts) {
    private static final long UNSTATED_SECONDS = 3600;

    static ContactRules from(Settings settings) {
        long least = settings.get(ScscfSettings.MIN_EXPIRES).toSeconds();
        long most = settings.get(ScscfSettings.MAX_EXPIRES).toSeconds();
        if (most < Math.max(least, 1)) {
            throw new SettingsException("scscf.max-expires must be at least 1s, and no less than scscf.min-expires");
        }
        return new ContactRules(least, most, settings.get(ScscfSettings.MAX_CONTACTS));
    }

    /** The seconds that a contact gets (RFC 3261 10.3 step 7). */
    long grant(@Nullable String asked) {
        long seconds = asked == null ? Math.max(UNSTATED_SECONDS, leastSeconds) : SipText.number(asked, "The expiry");
        if (seconds > 0 && seconds < leastSeconds) {
            throw new Refusal(
                            423,
                            Cause.of(
                                            "interval-too-brief",
                                            "The phone asked to register for " + seconds + " s, and the least is "
                                                    + leastSeconds + " s.")
                                    .fixAt(Cause.Place.SETTING, ScscfSettings.MIN_EXPIRES.key()))
                    .with(HeaderNames.MIN_EXPIRES, Long.toString(leastSeconds));
        }
        return Math.min(seconds, mostSeconds);
    }

    void requireRoomFor(int contacts) {
        if (contacts > mostContacts) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "too-many-contacts",
                                    "The subscriber would have " + contacts + " contacts, and the limit is "
                                            + mostContacts + ".")
                            .fixAt(Cause.Place.SETTING, ScscfSettings.MAX_CONTACTS.key()));
        }
    }
}
