package waypost.media.rx;

import java.util.List;
import waypost.config.Setting;
import waypost.diameter.peer.Target;

/** Where the PCRF is. */
public final class RxSettings {
    public static final Setting<List<Target>> PCRF = Setting.list("media.pcrf", "", Target::parse, """
            The PCRFs that give calls their bearers over Rx, by their names in diameter.peers and in failover order.
            One behind a relay is written name@realm via relay. Empty: no Rx.""");

    private RxSettings() {}
}
