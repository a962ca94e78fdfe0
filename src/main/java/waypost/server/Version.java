package waypost.server;

import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import picocli.CommandLine.IVersionProvider;

/** What {@code --version} prints. */
final class Version implements IVersionProvider {
    /** Maven writes this into each jar that it builds. */
    private static final String COORDINATES = "/META-INF/maven/waypost/waypost/pom.properties";

    @Override
    public String[] getVersion() throws IOException {
        Properties coordinates = new Properties();
        try (InputStream in = Version.class.getResourceAsStream(COORDINATES)) {
            if (in != null) {
                coordinates.load(in);
            }
        }
        return new String[] {
            "Waypost " + coordinates.getProperty("version", "(not built by Maven)") + ", on Java " + Runtime.version()
        };
    }
}
