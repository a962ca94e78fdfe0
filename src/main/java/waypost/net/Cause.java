package waypost.net;

import org.jspecify.annotations.Nullable;

/**
 * Why a request failed.
 *
 * @param code a short, stable name that groups failures, such as {@code callee-not-registered}
 * @param sentence one plain sentence that a user can act on
 * @param fix where to put it right
 */
public record Cause(String code, String sentence, @Nullable Fix fix) {

    /** A place in the console or the settings. */
    public record Fix(Place place, String subject) {}

    /** What a fix's subject names: a public or private identity, or a setting's key. */
    public enum Place {
        SUBSCRIBER,
        REGISTRATIONS,
        PRESENCE,
        SETTING
    }

    public static Cause of(String code, String sentence) {
        return new Cause(code, sentence, null);
    }

    public Cause fixAt(Place place, String subject) {
        return new Cause(code, sentence, new Fix(place, subject));
    }

    /** The code in words, such as "Callee not registered". */
    public String title() {
        return Character.toUpperCase(code.charAt(0)) + code.substring(1).replace('-', ' ');
    }
}
