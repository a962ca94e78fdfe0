package waypost.relay;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import waypost.config.Setting;
import waypost.config.Values;
import waypost.net.Addresses;

/** Whether and when media goes through rtpengine. */
public final class RelaySettings {

    /** Which calls are anchored. */
    public enum Anchor {
        NEEDED,
        ALWAYS
    }

    public static final Setting<Optional<InetSocketAddress>> RELAY = Setting.optional(
            "media.relay",
            RelaySettings::controlAddress,
            "The control address of the P-CSCF's rtpengine (its --listen-ng), as address:port. Empty: media flows directly.");

    public static final Setting<Anchor> ANCHOR = Setting.choice("media.anchor", Anchor.NEEDED, """
            Which calls go through media.relay. needed: when a phone is behind NAT, only one side is WebRTC, or the two
            share no codec. always: all.""");

    private RelaySettings() {}

    private static InetSocketAddress controlAddress(String text) {
        int colon = text.lastIndexOf(':');
        InetAddress address = colon < 0 ? null : Addresses.literal(text.substring(0, colon));
        if (address == null) {
            throw new IllegalArgumentException("expected address:port, such as 127.0.0.1:2223");
        }
        return new InetSocketAddress(address, Values.port(text.substring(colon + 1)));
    }
}
