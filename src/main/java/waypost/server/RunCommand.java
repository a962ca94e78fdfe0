package waypost.server;

import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import waypost.config.HttpSettings;
import waypost.config.Settings;
import waypost.net.Addresses;
import waypost.net.LanAddress;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.server.host.Server;

/** Runs a node in the foreground, until SIGTERM or Ctrl-C. */
@Command(name = "run", description = "Runs a node in the foreground.")
final class RunCommand implements Callable<Integer> {
    @Mixin
    private SettingsOptions options;

    @Spec
    private CommandSpec command;

    @Override
    public Integer call() throws InterruptedException {
        Settings settings = options.settings();
        InetSocketAddress http = HttpSettings.listenAddress(settings, settings.get(NodeSettings.ADDRESS));
        Server server = Server.start(Installation.war(), settings, options.dataFolder(), http);
        PrintWriter out = command.commandLine().getOut();
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> {
                            server.close();
                            out.println("Waypost has stopped.");
                            out.flush();
                            // A stop that was asked for is a success, which the JVM would report as 143.
                            Runtime.getRuntime().halt(0);
                        },
                        "stop"));
        out.print(banner(settings, http));
        out.flush();
        new CountDownLatch(1).await();
        return 0;
    }

    private String banner(Settings settings, InetSocketAddress http) {
        String host = Addresses.host(settings.get(NodeSettings.ADDRESS));
        String web = (settings.get(HttpSettings.TLS) ? "https://" : "http://") + Addresses.hostPort(http) + "/";
        List<RoleName> roles = settings.get(NodeSettings.ROLES);
        String domain = settings.get(NodeSettings.DOMAIN);
        String sip = host + ":" + settings.get(NodeSettings.PORT);
        String token = "in " + options.dataFolder().resolve("admin.token") + ", unless admin.token is set";
        String next = roles.containsAll(List.of(RoleName.PCSCF, RoleName.SCSCF))
                ? "open the console, add a subscriber, and register a phone with the proxy " + sip + "."
                : "open the console to see this node's traffic.";
        return "Waypost is ready: " + domain + " ("
                + roles.stream().map(RoleName::title).collect(Collectors.joining(", ")) + ")\n"
                + "  SIP      " + sip + " (UDP and TCP)"
                + settings.get(NodeSettings.TLS_PORT)
                        .map(port -> ", " + host + ":" + port + " (TLS)")
                        .orElse("") + "\n"
                + "  HTTP     " + web + "\n"
                + "  Token    " + token + "\n"
                + (settings.get(NodeSettings.ADDRESS).isLoopbackAddress()
                        ? "This node serves only this machine. For phones on other machines, add " + LanAddress.option()
                                + "\n"
                        : "")
                + "Next: " + next + " Ctrl-C stops the node.\n";
    }
}
