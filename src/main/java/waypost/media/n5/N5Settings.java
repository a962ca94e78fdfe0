package waypost.media.n5;

import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;

/** Where the 5G PCF is. */
public final class N5Settings {
    public static final Setting<Optional<URI>> PCF = Setting.optional("media.pcf", N5Settings::url, """
            The 5G PCF that gives calls their QoS flows over N5, or an SCP in front of it, such as http://10.0.0.27:7777.
            Empty: no N5.""");

    public static final Setting<Integer> CALLBACK_PORT = Setting.of(
            "media.pcf-callback-port",
            "7778",
            Values::port,
            "The HTTP/2 port, on sip.address, at which the PCF reports that a phone's PDU session has ended.");

    public static final Setting<Duration> TIMEOUT =
            Setting.duration("media.pcf-timeout", "3s", "How long the PCF may take to answer.");

    private N5Settings() {}

    private static URI url(String text) {
        URI url = URI.create(text.endsWith("/") ? text.substring(0, text.length() - 1) : text);
        if (!"http".equals(url.getScheme())
                || url.getHost() == null
                || url.getRawUserInfo() != null
                || url.getRawQuery() != null) {
            throw new IllegalArgumentException(
                    "expected a URL such as http://10.0.0.27:7777; N5 over TLS is not supported");
        }
        return url;
    }
}
