package waypost.media;

import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;

/** Settings for media policy and authorization. */
public final class MediaSettings {
    /** What happens to an offer that breaks a rule. */
    public enum Action {
        PRUNE,
        REJECT
    }

    /** When authorized media may start to flow. */
    public enum Commit {
        ON_ANSWER,
        AT_ONCE
    }

    public static final Setting<MediaRules> RULES =
            new Setting<>("media.rules", "", """
            What this network's P-CSCF allows in SDP offers, as rules such as: no video, no H261, audio only AMR PCMA,
            at most 1 audio, audio below 64 kb/s, at most 512 kb/s. Empty: everything.""", true, items -> MediaRules.parse(String.join(",", items)));

    public static final Setting<Action> ACTION = Setting.choice("media.action", Action.PRUNE, """
            What becomes of an offer that breaks media.rules or a subscriber's rights: prune takes out what is not
            allowed, and reject answers 488.""");

    public static final Setting<Commit> COMMIT = Setting.choice(
            "media.commit",
            Commit.ON_ANSWER,
            "When the PDF commits a call's media: on-answer (the 200 to the INVITE), or at-once, for early media.");

    public static final Setting<Optional<String>> PDF_NAME = Setting.optional(
            "media.pdf-name",
            Values::domain,
            "The authorizing host that P-Media-Authorization tokens name. Empty: pdf, in the home domain.");

    private MediaSettings() {}
}
