package waypost.apps;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;

/** The SIP Servlet applications that run beside Waypost. */
public final class AppSettings {
    public static final Setting<Optional<Path>> FOLDER = Setting.optional("apps.folder", Path::of, """
            The folder of the SIP Servlet WARs to deploy at start. One whose app-name is N is reached as
            sip:N@apps.DOMAIN. Empty: apps in the data folder.""");
    public static final Setting<Optional<Integer>> HTTP_PORT = Setting.optional("apps.http-port", Values::port, """
            The port of the applications' web pages, at http.address. Empty: any free port. Either way,
            /apps/N/ on http.port redirects there.""");
    public static final Setting<Duration> START_TIMEOUT = Setting.duration(
            "apps.start-timeout", "30s", "How long a WAR may take to start, before the node goes on without it.");
    public static final Setting<Integer> THREADS = Setting.number(
            "apps.threads",
            100,
            1,
            10_000,
            "The most calls that one application's servlets handle at the same moment.");
    public static final Setting<Integer> MAX_SESSIONS = Setting.number(
            "apps.max-sessions",
            20_000,
            1,
            10_000_000,
            "The most SIP sessions that one application holds. Beyond it, new requests get 503.");

    private AppSettings() {}
}
