package waypost.presence;

import java.time.Duration;
import java.util.List;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.events.Expiry;
import waypost.events.NotifierLimits;
import waypost.presence.rules.Handling;
import waypost.proxy.Source;

/** The presence server and XCAP. */
public final class PresenceSettings {
    private static final int KIB = 1024;

    public static final Setting<Handling> UNKNOWN_WATCHERS = Setting.choice(
            "presence.unknown-watchers",
            Handling.CONFIRM,
            "What becomes of a watcher whom no rule covers: confirm (pending until the user or an admin decides), allow, block or polite-block.");

    public static final Setting<Duration> GIVE_UP_AFTER = Setting.duration(
            "presence.give-up-after",
            "168h",
            "How long a watcher stays pending, or waiting once it has expired, with no decision.");

    public static final Setting<Duration> MIN_EXPIRES = Setting.duration(
            "presence.min-expires", "60s", "The shortest publication or subscription. A shorter one gets 423.");

    public static final Setting<Duration> MAX_EXPIRES = Setting.duration(
            "presence.max-expires", "2h", "The longest publication or subscription. A longer one is shortened.");

    public static final Setting<Duration> NOTIFY_SPACING = Setting.duration(
            "presence.notify-spacing",
            "200ms",
            "The least time between two changes sent to one watcher. Changes within it become one NOTIFY.");

    public static final Setting<Integer> MAX_PUBLICATIONS = Setting.number(
            "presence.max-publications", 32, 1, 1000, "The most publications that one user may have at once.");

    public static final Setting<Integer> MAX_SUBSCRIPTIONS = Setting.number(
            "presence.max-subscriptions",
            1000,
            1,
            1_000_000,
            "The most subscriptions that one user may hold on a node.");

    public static final Setting<Integer> MAX_WATCHERS = Setting.number(
            "presence.max-watchers", 5000, 1, 1_000_000, "The most direct subscriptions to one user on a node.");

    public static final Setting<Integer> MAX_LIST_SIZE =
            Setting.number("presence.max-list-size", 500, 1, 1000, "The most members of a resource list.");

    public static final Setting<Integer> MAX_DOCUMENT_SIZE = Setting.number(
            "presence.max-document-size",
            32 * KIB,
            KIB,
            48 * KIB,
            "The most bytes of a published document, once inflated.");

    public static final Setting<Integer> XCAP_MAX_DOCUMENT_SIZE = Setting.number(
            "xcap.max-document-size",
            256 * KIB,
            KIB,
            4 * KIB * KIB,
            "The most bytes of an XCAP document, and of a list in a SUBSCRIBE once inflated.");

    public static final Setting<List<Source>> XCAP_PROXIES = Setting.list(
            "xcap.proxies",
            "",
            Source::parse,
            "Authentication proxies whose X-3GPP-Asserted-Identity is believed, as addresses or ranges. A node with no HSS takes XCAP only from them.");

    private PresenceSettings() {}

    /** The limits on subscriptions, which those to busy lamps and waiting messages have too. */
    public static NotifierLimits notifierLimits(Settings settings) {
        return new NotifierLimits(
                expiry(settings),
                settings.get(MAX_SUBSCRIPTIONS),
                settings.get(MAX_WATCHERS),
                settings.get(NOTIFY_SPACING));
    }

    static Expiry expiry(Settings settings) {
        if (settings.get(MIN_EXPIRES).compareTo(settings.get(MAX_EXPIRES)) > 0) {
            throw new SettingsException(MIN_EXPIRES.key() + " is longer than " + MAX_EXPIRES.key());
        }
        return new Expiry(settings.get(MIN_EXPIRES), settings.get(MAX_EXPIRES));
    }
}
