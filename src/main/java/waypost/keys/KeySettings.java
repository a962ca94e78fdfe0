package waypost.keys;

import java.util.List;
import waypost.config.Setting;

/** Settings for the network's secrets. */
public final class KeySettings {
    private static final int SHORTEST_SECRET = 16;

    public static final Setting<List<String>> SECRETS = Setting.list("keys.secrets", "", KeySettings::secret, """
            Secrets that sign routes and nonces, encrypt hidden topology, and protect SIM keys in the database. All
            nodes of a network need the same list. The first signs, and all verify: to rotate, put a new one first.
            Empty: one is made on first start and kept in the data folder, as network.secret.""");

    private KeySettings() {}

    private static String secret(String text) {
        if (text.length() < SHORTEST_SECRET) {
            throw new IllegalArgumentException("expected at least " + SHORTEST_SECRET + " characters");
        }
        return text;
    }
}
