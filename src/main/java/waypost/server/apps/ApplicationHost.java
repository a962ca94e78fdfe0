package waypost.server.apps;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.admin.AdminSettings;
import waypost.admin.access.AdminToken;
import waypost.apps.AppSettings;
import waypost.apps.Applications;
import waypost.apps.Deployment;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.keys.SecretFile;
import waypost.proxy.Node;
import waypost.proxy.RoleName;

/** Deploys the WARs of {@code apps.folder}, one after another. One that fails is named, and costs the others nothing. */
public final class ApplicationHost implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ApplicationHost.class);
    private static final Duration STOP_TIMEOUT = Duration.ofSeconds(5);

    private final Node node;
    private final Applications applications;
    private final Settings settings;
    private final InetSocketAddress console;
    private final List<Container> running = new ArrayList<>();

    public ApplicationHost(Node node, Settings settings, InetSocketAddress console) {
        this.node = node;
        this.settings = settings;
        this.console = console;
        applications = node.peers().applications();
    }

    /** Returns once each WAR runs or has failed. With no WAR, no container is loaded. */
    public void deploy(Path dataFolder) {
        List<Path> wars = warsIn(dataFolder);
        if (wars.isEmpty()) {
            return;
        }
        if (!node.runs(RoleName.SCSCF)) {
            wars.forEach(war -> fail(war, "", new DeploymentException("This node has no S-CSCF to send it requests.")));
            return;
        }
        CompletableFuture<Void> deployed = new CompletableFuture<>();
        applications.expect(deployed);
        AdminToken token = new AdminToken(settings.get(AdminSettings.TOKEN)
                .orElseGet(() -> SecretFile.readOrCreate(dataFolder.resolve(AdminSettings.TOKEN_FILE))));
        WebPort web = new WebPort(dataFolder.resolve("tomcat/apps").toAbsolutePath(), token);
        for (Path war : wars) {
            String name = "";
            try {
                Container container = ContainerLoader.read(web.unpack(war));
                name = container.name();
                requireUnique(name);
                start(war, container, web);
            } catch (SettingsException e) {
                throw e;
            } catch (RuntimeException | LinkageError e) {
                fail(war, name, DeploymentException.of("It cannot be deployed", e));
            }
        }
        deployed.complete(null);
    }

    private List<Path> warsIn(Path dataFolder) {
        Path folder = settings.get(AppSettings.FOLDER).orElse(dataFolder.resolve("apps"));
        if (Files.notExists(folder)) {
            settings.get(AppSettings.FOLDER)
                    .ifPresent(given -> LOG.warn("{}: there is no folder {}", AppSettings.FOLDER.key(), given));
            return List.of();
        }
        try (Stream<Path> files = Files.list(folder)) {
            // A SAR is a WAR with no web side (JSR 289 8.3).
            return files.filter(file -> fileOf(file).toLowerCase(Locale.ROOT).matches("[^.].*\\.[ws]ar"))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new SettingsException(
                    "Cannot read the folder " + folder + " (" + e.getClass().getSimpleName() + "). Change "
                            + AppSettings.FOLDER.key() + ".",
                    e);
        }
    }

    private void requireUnique(String name) {
        for (Deployment other : applications.all()) {
            if (other.address() != null && applications.hostOf(other.name()).equals(applications.hostOf(name))) {
                throw new DeploymentException(other.file() + " already has the app-name " + other.name() + ".");
            }
        }
    }

    private void start(Path war, Container container, WebPort web) {
        String name = container.name();
        Duration limit = settings.get(AppSettings.START_TIMEOUT);
        InetSocketAddress address = container.listen(new NodeLink(node, settings, name));
        // A servlet may send requests as it starts, so the node must know it by then.
        applications.put(Deployment.starting(fileOf(war), name, address, container::sessionCount));
        CompletableFuture<Void> started = CompletableFuture.runAsync(
                () -> container.start(web.host(), Applications.webPath(name)), threadOf(name));
        try {
            started.copy().orTimeout(limit.toMillis(), TimeUnit.MILLISECONDS).join();
        } catch (CompletionException e) {
            var unused = started.whenCompleteAsync((done, failure) -> container.close(), threadOf(name));
            throw e.getCause() instanceof TimeoutException
                    ? new DeploymentException("It did not start within " + limit.toSeconds() + " s ("
                            + AppSettings.START_TIMEOUT.key() + ").")
                    : DeploymentException.of("It did not start", e);
        }
        running.add(container);
        int webPort = container.hasWebPages() ? web.open(console, settings) : 0;
        applications.put(new Deployment(
                fileOf(war), name, address, "", container.servletNames(), webPort, container::sessionCount));
        LOG.info("{} runs as {}", fileOf(war), applications.uriOf(name));
    }

    private void fail(Path war, String name, DeploymentException why) {
        String problem = String.valueOf(why.getMessage());
        applications.put(Deployment.failed(fileOf(war), name, problem));
        LOG.warn("{} is not running. {}", fileOf(war), problem);
        LOG.debug("The cause", why);
    }

    private static String fileOf(Path war) {
        return war.getFileName().toString();
    }

    /** Runs an application's code on a thread that nobody must wait for. */
    private static Executor threadOf(String name) {
        return task -> {
            Thread thread = new Thread(task, name + "-lifecycle");
            thread.setDaemon(true);
            thread.start();
        };
    }

    /** Call it while the node still serves: a servlet may end its calls as it is destroyed. */
    @Override
    public void close() {
        CompletableFuture.allOf(running.stream()
                        .map(container -> CompletableFuture.runAsync(container::close, threadOf(container.name()))
                                .orTimeout(STOP_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)
                                .exceptionally(failure -> {
                                    LOG.warn("{} did not stop cleanly: {}", container.name(), failure.toString());
                                    return null;
                                }))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
