package waypost.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** The same WAR on unmodified Restcomm and the Tomcat 7 that it is bound to, set up as docs/deployment.md says. */
class StockRestcommIT {
    private static final Pattern OURS_ALONE =
            Pattern.compile("tomcat-embed-core-9|tomcat-annotations|servlet-api|-slf4j|picocli|waypost");
    private static final Pattern NEEDED_BY_THE_CONTAINER = Pattern.compile("dnsjava|slf4j-api|commons-codec");

    @Test
    void registersCallsAndSubscribesBesideAnotherApplication() throws IOException {
        Path home = Nodes.folder("stock").toAbsolutePath();
        NodeProcess place = NodeProcess.at(home, Addresses.literal(Nodes.newAddress()));
        install(home, place);
        InetSocketAddress connector = new InetSocketAddress(
                place.sip().getAddress(), Ports.free(place.sip().getAddress()));
        installEcho(home, connector);

        try (Program container = Program.in(home, command(home))) {
            // That container reads every class of every jar before it deploys.
            await().atMost(Duration.ofMinutes(3))
                    .until(() -> container.output().contains("Server startup in")
                            || container.output().contains("SEVERE"));
            assertThat(container.output()).doesNotContain("SEVERE");
            await().until(place.api()::isHealthy);
            Network network = Network.of(place);
            Phone alice = network.registered("alice");
            Phone bob = network.registered("bob");

            alice.callsWithPreconditions(bob).calleeHangsUp();
            alice.subscribes(bob.identity(), "presence", Edits.none()).receives(200);
            assertThat(alice.receives("NOTIFY").answers(200).request().header("Subscription-State"))
                    .startsWith("pending");
            await().until(() -> place.api().metric("waypost_container_sessions") == 0);

            Phone stranger = Network.peer("carol", "far.test", Nodes.newAddress())
                    .through(connector)
                    .open();
            assertThat(stranger.messages("sip:echo@far.test", "Hello")
                            .receives(202)
                            .reason())
                    .startsWith("Echo on ")
                    .doesNotContainIgnoringCase("on sip");
            // The application router gives OPTIONS to Waypost, whose guards a connector would get round.
            stranger.sends("OPTIONS", bob.identity(), Edits.none()).receives(403);
        }
    }

    private static void installEcho(Path home, InetSocketAddress connector) throws IOException {
        Path server = home.resolve("conf/server.xml");
        Files.writeString(server, Files.readString(server).replace("<Engine ", """
                <Connector protocol="org.mobicents.servlet.sip.startup.SipProtocolHandler" signalingTransport="udp"
                           ipAddress="%s" port="%d"/>
                <Engine\s""".formatted(
                        Addresses.bare(connector.getAddress()), connector.getPort())));
        Files.writeString(home.resolve("conf/dars/waypost.properties"), """
                MESSAGE: ("echo", "DAR\\:From", "ORIGINATING", "", "NO_ROUTE", "0")
                OPTIONS: ("waypost", "DAR\\:From", "ORIGINATING", "", "NO_ROUTE", "0")
                """);
        String servlet = EchoServlet.class.getName().replace('.', '/') + ".class";
        Path echo = home.resolve("webapps/echo/WEB-INF");
        Files.createDirectories(echo.resolve("classes").resolve(servlet).getParent());
        Files.copy(
                Path.of("target/test-classes", servlet), echo.resolve("classes").resolve(servlet));
        Files.writeString(echo.resolve("sip.xml"), """
                <sip-app xmlns="http://www.jcp.org/xml/ns/sipservlet">
                  <app-name>echo</app-name>
                  <servlet-selection><main-servlet>echo</main-servlet></servlet-selection>
                  <servlet><servlet-name>echo</servlet-name><servlet-class>%s</servlet-class></servlet>
                </sip-app>
                """.formatted(EchoServlet.class.getName()));
    }

    private static void install(Path home, NodeProcess place) throws IOException {
        Files.createDirectories(home.resolve("conf/dars"));
        Commands.output("tar", "-xzf", "target/waypost-server.tar.gz", "-C", home.toString());
        Path war = Files.createDirectory(home.resolve("webapps")).resolve("ROOT.war");
        Commands.output(home.resolve("waypost/bin/waypost").toString(), "war", war.toString());
        for (String file : List.of("server.xml", "dars/waypost.properties", "stack.properties")) {
            Files.writeString(
                    home.resolve("conf").resolve(file),
                    Files.readString(Path.of("conf/stock-restcomm", file))
                            .replace("127.0.0.1", place.hostPort().host())
                            .replace(
                                    "8080",
                                    Integer.toString(java.net
                                            .URI
                                            .create(place.api().url())
                                            .getPort())));
        }
        Files.writeString(
                home.resolve("waypost.yaml"),
                "sip.address: %s\nsip.port: %d\nadmin.token: '%s'\n"
                        .formatted(
                                place.hostPort().host(),
                                place.sip().getPort(),
                                place.api().token()));
    }

    private static List<String> command(Path home) throws IOException {
        List<String> jars = new ArrayList<>(jars("target/stock", name -> true));
        jars.addAll(jars("target/server", OURS_ALONE.asPredicate().negate()));
        jars.addAll(jars("target/waypost/WEB-INF/lib", NEEDED_BY_THE_CONTAINER.asPredicate()));
        return List.of(
                Path.of(System.getProperty("java.home"), "bin/java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dcatalina.home=" + home,
                "-Djavax.servlet.sip.ar.spi.SipApplicationRouterProvider=org.mobicents.servlet.sip.router.DefaultApplicationRouterProvider",
                "-Dwaypost.config=" + home.resolve("waypost.yaml"),
                "-Dwaypost.data=" + home.resolve("data"),
                "-cp",
                String.join(File.pathSeparator, jars),
                "org.apache.catalina.startup.Bootstrap",
                "start");
    }

    private static List<String> jars(String folder, Predicate<String> wanted) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(folder).toAbsolutePath())) {
            return files.filter(file -> wanted.test(file.getFileName().toString()))
                    .map(Path::toString)
                    .sorted()
                    .toList();
        }
    }
}
