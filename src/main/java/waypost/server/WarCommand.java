package waypost.server;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import waypost.config.SettingsException;

/** {@code waypost war}. The server archive holds each library once, so its own WAR has none. */
@Command(name = "war", description = "Writes the WAR with its libraries, for a stock Restcomm.")
final class WarCommand implements Runnable {
    @Spec
    private CommandSpec command;

    @Parameters(paramLabel = "FILE", description = "The file to write, such as ROOT.war.")
    private Path file;

    @Override
    public void run() {
        try (ZipFile own = new ZipFile(Installation.war().toFile());
                ZipOutputStream war = new ZipOutputStream(
                        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW)))) {
            for (ZipEntry entry : own.stream().toList()) {
                war.putNextEntry(new ZipEntry(entry.getName()));
                try (InputStream content = own.getInputStream(entry)) {
                    content.transferTo(war);
                }
            }
            for (Path library : librariesLeftOut()) {
                war.putNextEntry(new ZipEntry("WEB-INF/lib/" + library.getFileName()));
                Files.copy(library, war);
            }
        } catch (FileAlreadyExistsException e) {
            throw new SettingsException(file + " exists: remove it, or choose another name", e);
        } catch (IOException e) {
            throw new SettingsException("Cannot write " + file + ": " + e, e);
        }
        command.commandLine().getOut().println("Wrote " + file + ".");
    }

    /** None in a checkout, whose WAR is whole. */
    private static List<Path> librariesLeftOut() throws IOException {
        Path list = Installation.war().resolveSibling("war-libraries.classpath");
        if (Files.notExists(list)) {
            return List.of();
        }
        return Stream.of(("waypost-application.jar:" + Files.readString(list).strip()).split(":"))
                .map(list::resolveSibling)
                .toList();
    }
}
