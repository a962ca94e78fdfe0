package waypost.server;

import java.nio.file.Path;

/** Where this copy of Waypost lies: a checkout, or an unpacked server archive. */
public final class Installation {
    private Installation() {}

    /** The folder that holds {@code bin} and {@code conf}. The launcher names it. */
    public static Path home() {
        return Path.of(System.getProperty("waypost.home", ".")).toAbsolutePath().normalize();
    }

    /** The {@code bin/waypost} script, for commands that start other nodes. */
    public static Path launcher() {
        return home().resolve("bin/waypost");
    }

    static Path war() {
        return Path.of(System.getProperty(
                "waypost.war", home().resolve("target/waypost.war").toString()));
    }
}
