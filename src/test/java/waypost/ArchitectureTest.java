package waypost;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.servlet.RoleServlet;

/** Holds the directions that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter().importPath("target/classes");
    private static final String[] ROLES = {
        "waypost.pcscf..",
        "waypost.icscf..",
        "waypost.thig..",
        "waypost.scscf..",
        "waypost.presence..",
        "waypost.sms..",
        "waypost.mmtel.."
    };

    private static void only(List<String> users, String... used) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users.toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(used)
                .check(SOURCE);
    }

    @Test
    void noRoleImportsAnother() {
        for (String role : ROLES) {
            String[] others =
                    Arrays.stream(ROLES).filter(other -> !other.equals(role)).toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(role)
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(others)
                    .check(SOURCE);
        }
    }

    @Test
    void whatRolesUseKnowsNoRole() {
        List<String> users = new ArrayList<>(List.of(ROLES));
        users.addAll(List.of("waypost.app..", "waypost.admin..", "waypost.xcap..", "waypost.server.."));
        only(users, ROLES);
    }

    @Test
    void onlyTheContainerPackageAndTheHostSeeRestcommAndJainSip() {
        only(
                List.of("waypost.container..", "waypost.server.host..", "waypost.server.apps.container.."),
                "org.mobicents..",
                "org.restcomm..",
                "gov.nist..",
                "javax.sip..");
    }

    @Test
    void ofARoleOnlyItsServletSeesServletTypes() {
        noClasses()
                .that()
                .resideOutsideOfPackages(
                        "waypost.container..",
                        "waypost.servlet..",
                        "waypost.server..",
                        "waypost.app..",
                        "waypost.admin..",
                        "waypost.xcap..")
                .and()
                .areNotAssignableTo(RoleServlet.class)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javax.servlet..")
                .check(SOURCE);
    }

    @Test
    void rolesSeeNoSocket() {
        only(
                List.of("waypost.container..", "waypost.transport..", "waypost.app.."),
                "waypost.container..",
                "waypost.transport..");
    }

    @Test
    void theWarNeedsNothingOfTheServer() {
        only(
                List.of("waypost.server.."),
                "waypost.server..",
                "org.apache.catalina..",
                "org.apache.tomcat..",
                "picocli..");
    }

    @Test
    void onlyTheServerKnowsTheWiring() {
        only(List.of("waypost.server..", "waypost.app.."), "waypost.app..");
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("waypost.(*)..").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void everyPackageIsNullMarked() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(file -> file.toString().endsWith(".java"))
                            .map(Path::getParent)
                            .distinct())
                    .isNotEmpty()
                    .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                            .content()
                            .contains("@NullMarked"));
        }
    }
}
