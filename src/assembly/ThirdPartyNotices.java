import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;

/**
 * Writes the server archive's notices from its libraries' POMs, and the licence files that their jars carry. It reads
 * only the local Maven repository: Restcomm's POMs name repositories that a licence plug-in would call.
 *
 * <p>Arguments: the output folder, the local repository, SPDX's jar of licence texts, and the folders of libraries. Its
 * class path tells where in the repository each library came from.
 */
public final class ThirdPartyNotices {
    /** How POMs spell licences, and the SPDX texts that each stands for. The first match counts. */
    private static final List<Map.Entry<String, String>> SPELLINGS = List.of(
            Map.entry("apache", "Apache-2.0"),
            Map.entry("affero|agpl", "AGPL-3.0-only"),
            Map.entry("(lesser general|lgpl).*\\b3|lgpl-?v?3", "LGPL-3.0-only GPL-3.0-only"),
            Map.entry("lesser general|lgpl", "LGPL-2.1-only"),
            Map.entry("gpl.*(cpe|classpath)", "GPL-2.0-only Classpath-exception-2.0"),
            Map.entry("(eclipse public|epl)\\D*2", "EPL-2.0"),
            Map.entry("eclipse public|epl", "EPL-1.0"),
            Map.entry("(mozilla|mpl)\\D*2", "MPL-2.0"),
            Map.entry("bsd.2", "BSD-2-Clause"),
            Map.entry("bsd|eclipse distribution|\\bedl\\b|go license", "BSD-3-Clause"),
            Map.entry("\\bmit\\b", "MIT"),
            Map.entry("cc0", "CC0-1.0"),
            Map.entry("cddl", "CDDL-1.1"));

    private static final Pattern NOTICE_FILE =
            Pattern.compile("(?i)(.*/)?[^/]*(licen[cs]e|notice|copying)[^/]*(?<!\\.class|\\.xml|\\.properties)");
    private static final Pattern RESTCOMM = Pattern.compile("org\\.(mobicents|restcomm).*");

    private final Path output;
    private final Path repository;
    private final ZipFile spdx;

    private ThirdPartyNotices(Path output, Path repository, ZipFile spdx) {
        this.output = output;
        this.repository = repository;
        this.spdx = spdx;
    }

    public static void main(String[] arguments) throws Exception {
        Path repository = Path.of(arguments[1]).toAbsolutePath().normalize();
        List<String> folders = List.of(arguments).subList(3, arguments.length);
        List<Path> jars = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().normalize())
                .filter(jar -> folders.stream()
                        .anyMatch(folder -> Files.exists(Path.of(folder).resolve(jar.getFileName()))))
                .sorted(Comparator.comparing(Path::getFileName))
                .toList();
        try (ZipFile spdx = new ZipFile(arguments[2])) {
            new ThirdPartyNotices(Path.of(arguments[0]), repository, spdx).write(jars);
        }
    }

    private void write(List<Path> jars) throws Exception {
        StringBuilder page = new StringBuilder("""
                # Third-party notices

                These are the libraries in `lib/`, unchanged. Each licence is as the library's POM names it; where there are
                several, the library's own files say whether you may choose. The sources are published under the same Maven
                coordinates. Restcomm's source files say AGPL 3 where most of its POMs say LGPL, so both texts are here.

                | File | Maven coordinates and home | Licence | Notices in its jar |
                |---|---|---|---|
                """);
        for (Path jar : jars) {
            page.append(row(jar));
        }
        save("THIRD-PARTY-NOTICES.md", page.toString().getBytes(UTF_8));
    }

    private String row(Path jar) throws Exception {
        Path folder = repository.relativize(jar.getParent());
        String group = folder.getParent().getParent().toString().replace(File.separatorChar, '.');
        String artifact = folder.getParent().getFileName().toString();
        String version = folder.getFileName().toString();
        List<String> licences = new ArrayList<>(inherited(group, artifact, version, "licenses/license/name"));
        if (RESTCOMM.matcher(group).matches() && licences.stream().noneMatch(name -> name.contains("AFFERO"))) {
            licences.add("AGPL 3, as its sources say");
        }
        List<String> cells = new ArrayList<>();
        for (String name : licences) {
            cells.add(name + texts(name));
        }
        String home = inherited(group, artifact, version, "url").stream()
                .filter(url -> !url.contains("${"))
                .map(url -> " <" + url + ">")
                .collect(Collectors.joining());
        return "| %s | `%s:%s:%s`%s | %s | %s |\n"
                .formatted(
                        jar.getFileName(),
                        group,
                        artifact,
                        version,
                        home,
                        cells.isEmpty() ? "Its POM names none" : String.join("; ", cells),
                        String.join(", ", ownNotices(jar)));
    }

    /** The values at a path of a POM, or else of its nearest parent that has any. */
    private List<String> inherited(String group, String artifact, String version, String path) throws Exception {
        DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
        factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        Path file = repository.resolve(
                Path.of(group.replace('.', '/'), artifact, version, artifact + "-" + version + ".pom"));
        Document pom = factory.newDocumentBuilder().parse(file.toFile());
        List<String> found = values(pom, path);
        return !found.isEmpty() || values(pom, "parent").isEmpty()
                ? found
                : inherited(
                        values(pom, "parent/groupId").get(0),
                        values(pom, "parent/artifactId").get(0),
                        values(pom, "parent/version").get(0),
                        path);
    }

    private static List<String> values(Document pom, String path) throws Exception {
        NodeList nodes = (NodeList)
                XPathFactory.newDefaultInstance().newXPath().evaluate("/project/" + path, pom, XPathConstants.NODESET);
        List<String> values = new ArrayList<>();
        for (int i = 0; i < nodes.getLength(); i++) {
            values.add(nodes.item(i).getTextContent().strip().replaceAll("\\s+", " "));
        }
        return values;
    }

    /** Saves the standard texts of a licence, and returns links to them. */
    private String texts(String licence) throws IOException {
        Optional<String> ids = SPELLINGS.stream()
                .filter(spelling -> Pattern.compile(spelling.getKey())
                        .matcher(licence.toLowerCase(Locale.ROOT))
                        .find())
                .map(Map.Entry::getValue)
                .findFirst();
        if (ids.isEmpty()) {
            return "";
        }
        List<String> links = new ArrayList<>();
        for (String id : ids.get().split(" ")) {
            try (InputStream json = spdx.getInputStream(spdx.getEntry("resources/stdlicenses/" + id + ".json"))) {
                String field = id.contains("exception") ? "licenseExceptionText" : "licenseText";
                String text = new ObjectMapper().readTree(json).required(field).asText();
                links.add(link(id, save("licenses/" + id + ".txt", text.getBytes(UTF_8))));
            }
        }
        return " (" + String.join(", ", links) + ")";
    }

    private List<String> ownNotices(Path jar) throws IOException {
        List<String> links = new ArrayList<>();
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            for (ZipEntry entry : zip.stream().toList()) {
                if (!entry.isDirectory() && NOTICE_FILE.matcher(entry.getName()).matches()) {
                    String name = entry.getName().replaceFirst("^META-INF/", "").replaceAll("[^\\w.-]", "-");
                    String folder = jar.getFileName().toString().replaceFirst("\\.jar$", "");
                    try (InputStream text = zip.getInputStream(entry)) {
                        links.add(link(name, save("licenses/" + folder + "/" + name, text.readAllBytes())));
                    }
                }
            }
        }
        return links;
    }

    private String save(String name, byte[] content) throws IOException {
        Files.createDirectories(output.resolve(name).getParent());
        Files.write(output.resolve(name), content);
        return name;
    }

    private static String link(String text, String target) {
        return "[" + text + "](" + target + ")";
    }
}
