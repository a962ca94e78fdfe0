package waypost.config;

import java.util.regex.Pattern;

/** Takes what may be secret out of a setting's value. */
final class Secrets {
    private static final String HIDDEN = "********";
    private static final Pattern SECRET_KEY = Pattern.compile("secret|token|password|passphrase|credential");
    private static final Pattern USER_INFO = Pattern.compile("(//|sips?:[^:@]*+:).*@");

    /** Drivers have many names for a password, so no parameter of a URL is shown. */
    private static final Pattern PARAMETERS = Pattern.compile("((?:jdbc:|://)[^?;]*+[?;]).*", Pattern.DOTALL);

    private Secrets() {}

    static String hiddenIn(String key, String value) {
        if (SECRET_KEY.matcher(key).find()) {
            return HIDDEN;
        }
        return USER_INFO
                .matcher(PARAMETERS.matcher(value).replaceFirst("$1" + HIDDEN))
                .replaceFirst("$1" + HIDDEN + "@");
    }
}
