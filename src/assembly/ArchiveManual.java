import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Writes the README and the manual as the server archive has them, into the folder that its argument names. */
public final class ArchiveManual {
    private static final List<String> SHIPPED = List.of("README.md", "conf", "docs", "examples");
    private static final Pattern RELATIVE_LINK = Pattern.compile("\\[([^]]+)]\\((?!\\w+:)([^)#]+)[^)]*\\)");

    private ArchiveManual() {}

    public static void main(String[] arguments) throws IOException {
        Path output = Path.of(arguments[0]);
        Files.createDirectories(output.resolve("docs"));
        try (Stream<Path> files = Files.list(Path.of("docs"))) {
            for (Path page :
                    files.filter(file -> file.toString().endsWith(".md")).toList()) {
                Files.writeString(output.resolve(page), withoutLinksToSource(page));
            }
        }
        String readme = withoutLinksToSource(Path.of("README.md"))
                .replaceFirst(
                        "(?m)^You need .*",
                        "You need Linux, bash and a Java 17 runtime. [The notices](THIRD-PARTY-NOTICES.md) give the"
                                + " licences of what is bundled.")
                .replaceFirst("(?m)^bin/test .*\n", "");
        Files.writeString(output.resolve("README.md"), readme);
    }

    private static String withoutLinksToSource(Path page) throws IOException {
        return RELATIVE_LINK.matcher(Files.readString(page)).replaceAll(link -> {
            boolean isShipped =
                    SHIPPED.stream().anyMatch(page.resolveSibling(link.group(2)).normalize()::startsWith);
            return Matcher.quoteReplacement(isShipped ? link.group() : link.group(1) + " (in Waypost's source)");
        });
    }
}
