package waypost.testkit.tools;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.sip.Tokens;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** Jami's daemon, whose SIP stack is PJSIP, on a D-Bus of its own. It answers by itself . */
public final class Jami {

    /** It lists no services, so that nothing is started on demand. */
    private static final String BUS = """
            <busconfig>
              <type>session</type>
              <listen>%s</listen>
              <policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy>
            </busconfig>
            """;

    private final Path folder = Nodes.folder("jami");
    private final String bus = "unix:abstract=waypost-" + Tokens.hex(8);
    private final Program program;
    private final String accountId;

    /** Starts the daemon and waits until it has registered over UDP. It is given only addresses, so it asks no DNS. */
    public Jami(Account account, NodeProcess pcscf) {
        Tools.write(folder.resolve("bus.conf"), BUS.formatted(bus));
        Program.in(folder, Tools.words("dbus-daemon --config-file=bus.conf --nofork --print-address"))
                .prints("guid=");
        ProcessBuilder builder =
                new ProcessBuilder(Tools.words("stdbuf -oL /usr/libexec/jamid -c -d -p --auto-answer"));
        builder.environment().keySet().removeIf(name -> name.startsWith("XDG_"));
        builder.environment().putAll(Map.of("HOME", folder.toString(), "DBUS_SESSION_BUS_ADDRESS", bus));
        program = new Program(folder, builder.directory(folder.toFile()));
        program.until(
                "joining the bus",
                () -> send("ConfigurationManager", "getAccountList").status() == 0);
        accountId = call(
                "ConfigurationManager",
                "addAccount",
                "dict:string:string:"
                        + String.join(
                                ",",
                                "Account.type,SIP",
                                "Account.username," + account.user(),
                                "Account.password," + account.password(),
                                "Account.realm,*",
                                "Account.hostname," + pcscf.hostPort(),
                                "Account.localInterface,lo",
                                "Account.bindAddress,127.0.0.1",
                                "Account.localPort," + Tools.port(),
                                "Account.videoEnabled,false",
                                "Account.upnpEnabled,false",
                                "STUN.enable,false",
                                "TURN.enable,false",
                                "SRTP.keyExchange,none",
                                "SRTP.rtpFallback,true"));
        program.until(
                "registering",
                () -> call("ConfigurationManager", "getVolatileAccountDetails", "string:" + accountId)
                        .matches("(?s).*registrationStatus\\s+REGISTERED.*"));
    }

    /** Returns the id of the call. */
    public String dials(String uri) {
        return call("CallManager", "placeCall", "string:" + accountId, "string:" + uri);
    }

    public void hangsUp(String callId) {
        call("CallManager", "hangUp", "string:" + accountId, "string:" + callId);
    }

    public Program program() {
        return program;
    }

    private String call(String object, String method, String... arguments) {
        return send(object, method, arguments).succeeded().strip();
    }

    private Commands.Result send(String object, String method, String... arguments) {
        List<String> command = new ArrayList<>(Tools.words(
                "dbus-send --bus=%s --print-reply=literal --dest=cx.ring.Ring /cx/ring/Ring/%s cx.ring.Ring.%s.%s",
                bus, object, object, method));
        command.addAll(List.of(arguments));
        return Commands.run(new ProcessBuilder(command));
    }
}
