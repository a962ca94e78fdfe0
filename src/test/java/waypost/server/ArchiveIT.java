package waypost.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** The server archive, away from the checkout. */
class ArchiveIT {
    private static final String NOBODY = "65534";

    @Test
    void runsFromAnyFolderWithOnlyJavaAndNotAsRoot(@TempDir Path elsewhere) throws IOException {
        Files.setPosixFilePermissions(elsewhere, PosixFilePermissions.fromString("rwxrwxrwx"));
        Path folder = Files.createDirectory(elsewhere.resolve("a folder with spaces"));
        Commands.output("tar", "-xzf", "target/waypost-server.tar.gz", "-C", folder.toString());
        Path launcher = elsewhere.resolve("launch");
        Files.writeString(launcher, """
                #!/bin/sh
                cd /
                exec %s env PATH='%s' JAVA_HOME='%s' '%s/waypost/bin/waypost' "$@"
                """.formatted(
                        dropRoot(), toolsWithoutMaven(elsewhere), System.getProperty("java.home"), folder));
        Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwxr-xr-x"));

        try (NodeProcess node = NodeProcess.at(elsewhere, Addresses.literal(Nodes.newAddress()))
                .launcher(launcher)
                .start()) {
            Network network = Network.of(node);
            network.registered("alice")
                    .callsWithPreconditions(network.registered("bob"))
                    .callerHangsUp();

            assertThat(Files.getAttribute(node.dataFolder(), "unix:uid")).isNotEqualTo(0);
            assertThat(folder.resolve("waypost/conf/waypost.service")).content().contains("bin/waypost run");
        }
    }

    private static String dropRoot() {
        return "0".equals(Commands.output("id", "-u").strip())
                ? "setpriv --reuid " + NOBODY + " --regid " + NOBODY + " --clear-groups"
                : "";
    }

    private static Path toolsWithoutMaven(Path parent) throws IOException {
        Path tools = Files.createDirectory(parent.resolve("tools"));
        for (String tool : List.of("bash", "dirname", "readlink")) {
            Files.copy(Path.of(Commands.output("sh", "-c", "command -v " + tool).strip()), tools.resolve(tool));
        }
        return tools;
    }
}
