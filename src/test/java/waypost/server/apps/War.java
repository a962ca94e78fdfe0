package waypost.server.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import waypost.server.launch.NodeProcess;

/** Packs the test classes under {@code stranger}, which know nothing of Waypost, into WARs. */
final class War {
    static final String CALLS = "org.stranger.Calls_App";

    private static final Path COMPILED = Path.of("target/test-classes");

    private final Map<String, byte[]> files = new TreeMap<>();

    static War calls() {
        return new War().classes("calls").with("WEB-INF/sip.xml", read(COMPILED.resolve("stranger/calls.xml")));
    }

    static War notes() {
        return new War()
                .classes("notes")
                .with("WEB-INF/lib/library.jar", new War().add("", "library").bytes())
                .with("index.html", "Notes")
                .with("page.jsp", "<% secret %>");
    }

    /** An application of one servlet, whose {@code sip.xml} may hold more. */
    static War of(String name, String servletClass, String inServlet, String inApplication) {
        return new War().classes("broken").with("WEB-INF/sip.xml", """
                <sip-app><app-name>%s</app-name>
                <servlet><servlet-name>main</servlet-name><servlet-class>%s</servlet-class>%s</servlet>
                %s</sip-app>""".formatted(
                        name, servletClass, inServlet, inApplication));
    }

    War classes(String strangersPackage) {
        return add("WEB-INF/classes/", strangersPackage);
    }

    private War add(String prefix, String strangersPackage) {
        try (Stream<Path> classes = Files.list(COMPILED.resolve("stranger/" + strangersPackage))) {
            classes.forEach(file -> with(prefix + COMPILED.relativize(file), read(file)));
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    War with(String path, String text) {
        return with(path, text.getBytes(UTF_8));
    }

    War with(String path, byte[] content) {
        files.put(path, content);
        return this;
    }

    byte[] bytes() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> file : files.entrySet()) {
                zip.putNextEntry(new ZipEntry(file.getKey()));
                zip.write(file.getValue());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    void putIn(NodeProcess node, String fileName) {
        put(node, fileName, bytes());
    }

    static void put(NodeProcess node, String fileName, byte[] content) {
        write(node.dataFolder().resolve("apps").resolve(fileName), content);
    }

    Path unpackedIn(Path folder) {
        files.forEach((path, content) -> write(folder.resolve(path), content));
        return folder;
    }

    private static void write(Path file, byte[] content) {
        try {
            Files.createDirectories(file.getParent());
            Files.write(file, content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static byte[] read(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
