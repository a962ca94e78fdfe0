package waypost.net;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import waypost.sip.Uri;

/** A SIP transport. */
public enum Transport {
    UDP(5060),
    TCP(5060),
    TLS(5061);

    private final int defaultPort;

    Transport(int defaultPort) {
        this.defaultPort = defaultPort;
    }

    /** The transport that a URI asks for, or UDP. Null if it names one that Waypost does not speak. */
    public static @Nullable Transport of(Uri uri) {
        String name = uri.param("transport");
        if ("sips".equals(uri.scheme())) {
            return TLS;
        }
        return name == null ? UDP : named(name);
    }

    public static @Nullable Transport named(String name) {
        for (Transport transport : values()) {
            if (transport.name().equalsIgnoreCase(name)) {
                return transport;
            }
        }
        return null;
    }

    public int defaultPort() {
        return defaultPort;
    }

    public boolean isReliable() {
        return this != UDP;
    }

    /** The name as a URI parameter spells it. */
    public String parameter() {
        return name().toLowerCase(Locale.ROOT);
    }
}
