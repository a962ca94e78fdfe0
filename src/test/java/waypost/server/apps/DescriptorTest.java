package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What is read from a WAR before any of its code runs. */
class DescriptorTest {
    private static final String SIP_XML = "WEB-INF/sip.xml";
    private static final String OTHER =
            "<servlet><servlet-name>other</servlet-name><servlet-class>B</servlet-class></servlet>";

    @TempDir
    Path folder;

    private static War with(String more) {
        return War.of("app", "A", "", more);
    }

    private static String mapping(String condition) {
        return "<servlet-mapping><servlet-name>main</servlet-name><pattern>" + condition
                + "</pattern></servlet-mapping>";
    }

    static Stream<Arguments> faults() {
        byte[] future = War.read(Path.of("target/test-classes/stranger/notes/Front.class"));
        future[7] = 127;
        return Stream.of(
                arguments(new War().with("index.html", ""), "It has no SIP servlet"),
                arguments(new War().with(SIP_XML, "<sip-app>\n<servlet>\n</sip-app>"), "WEB-INF/sip.xml, line 3"),
                arguments(with("").with("WEB-INF/web.xml", "<web-app>"), "WEB-INF/web.xml, line 1"),
                arguments(War.of("a/../b", "A", "", ""), "cannot stand in a SIP URI"),
                arguments(War.of("app", "", "", ""), "a servlet has no servlet-class"),
                arguments(with(OTHER), "either a main-servlet or servlet-mappings"),
                arguments(
                        with("<main-servlet>absent</main-servlet>"),
                        "selects the servlet absent, but declares only [main]"),
                arguments(with(mapping("")), "servlet-mapping for main is missing"),
                arguments(with(mapping("<similar/>")), "Unknown rule: similar"),
                arguments(with("<session-timeout>soon</session-timeout>"), "session-timeout must be a whole number"),
                arguments(with("<security-constraint/>"), "security-constraint, which this container cannot enforce"),
                arguments(with("").with("WEB-INF/lib/half.jar", "PK"), "WEB-INF/lib/half.jar cannot be read"),
                arguments(
                        War.notes().with("WEB-INF/classes/stranger/notes/Front.class", future),
                        "more recent version of the Java"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void aFaultIsNamed(War war, String reason) {
        assertThatThrownBy(() -> ContainerLoader.read(war.unpackedIn(folder)))
                .isInstanceOf(DeploymentException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void sipXmlOutranksAnnotations() {
        War war = War.notes().with(SIP_XML, """
                <sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet" xmlns:ee="http://java.sun.com/xml/ns/javaee">
                <app-name>renamed</app-name><servlet-selection><main-servlet>first</main-servlet></servlet-selection>
                <servlet><ee:servlet-name>first</ee:servlet-name>
                <ee:servlet-class>stranger.notes.Front</ee:servlet-class></servlet></sip-app>""");

        Container container = ContainerLoader.read(war.unpackedIn(folder));

        assertThat(container.name()).isEqualTo("renamed");
        assertThat(container.servletNames()).containsExactly("first", "keeper");
    }

    @Test
    void aWarWithNoAppNameIsCalledAsItsFile() {
        Path unpacked = War.of("", "A", "", "").unpackedIn(folder.resolve("old-style"));

        assertThat(ContainerLoader.read(unpacked).name()).isEqualTo("old-style");
    }
}
