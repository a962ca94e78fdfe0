package waypost.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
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
    private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)#]+)");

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

    @Test
    void holdsEachLibraryOnceWithItsLicenceAndAManualThatStandsAlone(@TempDir Path folder) throws IOException {
        Commands.output("tar", "-xzf", "target/waypost-server.tar.gz", "-C", folder.toString());
        Path home = folder.resolve("waypost");
        String notices = Files.readString(home.resolve("THIRD-PARTY-NOTICES.md"));
        for (Path file : filesIn(home)) {
            String name = file.getFileName().toString();
            if (name.endsWith(".war")) {
                assertThat(entriesOf(file)).noneMatch(entry -> entry.endsWith(".jar"));
            } else if (name.endsWith(".jar") && !name.startsWith("waypost")) {
                // JAIN-SIP is in the public domain, and its API names no licence.
                assertThat(notices)
                        .containsPattern("\\| " + Pattern.quote(name)
                                + (name.startsWith("jain-sip-") ? " " : " .*]\\(licenses/"));
            } else if (name.endsWith(".md") && !file.startsWith(home.resolve("licenses"))) {
                assertThat(LINK.matcher(Files.readString(file))
                                .results()
                                .map(link -> file.resolveSibling(link.group(1))))
                        .allSatisfy(target -> assertThat(target).exists());
            }
        }
        assertThat(home.resolve("licenses/AGPL-3.0-only.txt")).content().contains("Remote Network Interaction");
        assertThat(home.resolve("README.md"))
                .content()
                .contains("Java 17 runtime")
                .doesNotContain("Maven", "bin/test");

        String launcher = home.resolve("bin/waypost").toString();
        assertThat(Commands.output(launcher, "--version")).matches("Waypost \\d+\\.\\d+.*, on Java .*\n");
        Commands.output(launcher, "war", folder.resolve("ROOT.war").toString());
        assertThat(entriesOf(folder.resolve("ROOT.war")))
                .containsExactlyInAnyOrderElementsOf(entriesOf(Path.of("target/waypost.war")));
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.toList();
        }
    }

    private static List<String> entriesOf(Path war) throws IOException {
        try (ZipFile zip = new ZipFile(war.toFile())) {
            return zip.stream()
                    .filter(entry -> !entry.isDirectory() && !entry.getName().startsWith("META-INF/"))
                    .map(ZipEntry::getName)
                    .toList();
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
