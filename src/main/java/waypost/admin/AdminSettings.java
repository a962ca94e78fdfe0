package waypost.admin;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import waypost.config.Setting;

/** The API and the console. */
public final class AdminSettings {
    public static final Setting<Optional<String>> TOKEN = Setting.optional("admin.token", AdminSettings::token, """
            The bearer token of the API, which also signs in to the console. Empty: one is made on first start, and kept
            in the file admin.token of the data folder.""");

    public static final Setting<List<URI>> NODES = Setting.list("admin.nodes", "", AdminSettings::url, """
            The admin URLs of this network's other nodes, such as http://10.0.0.2:8080. A ladder then includes what they
            recorded. They must have the same admin.token.""");

    public static final Setting<Duration> SESSION_TIMEOUT =
            Setting.duration("admin.session-timeout", "12h", "How long a sign-in to the console lasts.");

    public static final Setting<Integer> AUDIT_DAYS =
            Setting.number("admin.audit-days", 365, 1, 36_500, "How many days the audit log is kept.");

    /** The name of the generated token's file in the data folder. */
    public static final String TOKEN_FILE = "admin.token";

    private AdminSettings() {}

    private static String token(String text) {
        if (!text.chars().allMatch(c -> c > ' ' && c <= '~')) {
            throw new IllegalArgumentException("expected ASCII letters, digits and punctuation, with no spaces");
        }
        return text;
    }

    private static URI url(String text) {
        URI url = URI.create(text.endsWith("/") ? text : text + "/");
        if (url.getHost() == null || !("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
            throw new IllegalArgumentException("expected a URL such as http://10.0.0.2:8080");
        }
        return url;
    }
}
