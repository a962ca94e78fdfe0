package waypost.server.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Nodes with settings of their own: IPv6 and TCP, a crash, the limits, a stop, the folder and the web port. */
class ApplicationRestartIT {

    @Test
    void aProxiedCallOutlivesACrashAndABridgedOneIsToldThatItIsOver() {
        NodeProcess node = Nodes.node("hosting-ipv6", "::1").set("sip.transport", "tcp");
        War.calls().putIn(node, "calls.war");
        Network net = Network.of(node.start());
        Criteria served = new Criteria(net, War.CALLS, 1);
        Phone alice = net.registered("alice");
        Phone bob = served.registered("bob", INVITE);
        Phone bridged = net.registered("bridged");
        assertThat(alice.callsWithPreconditions(bob).calleeHangsUp().header("X-Seen"))
                .isNotNull();
        bridged.callsWithPreconditions(bob).callerHangsUp();
        Call proxiedCall = alice.calls(bob);
        Call bridgedCall = bridged.calls(bob);

        node.kill();
        War.notes().putIn(node, "notes.war");
        node.set("apps.max-sessions", 1).start();

        assertThat(proxiedCall.calleeHangsUp().header("X-Seen")).isNull();
        bridgedCall.caller().sends(BYE).receives(481);
        alice.calls(bob);
        Outgoing oneTooMany = alice.invites(bob);
        oneTooMany.receives(503);
        assertThat(net.api().trace(oneTooMany.callId()).toString()).contains("already holds 1 sessions");

        assertThat(node.stop()).isZero();
        assertThat(node.log()).contains("Front was destroyed");
    }

    @Test
    void theFolderAndTheWebPortCanBeNamed() throws IOException {
        Path folder = Nodes.folder("own wars");
        Files.write(folder.resolve("notes.war"), War.notes().bytes());
        NodeProcess node = Nodes.node("hosting-named");
        int port = Ports.free(NodeProcess.httpAddressFor(node.sip().getAddress()));
        War.calls().putIn(node, "in-the-default-folder.war");

        node.set("apps.folder", folder).set("apps.http-port", port).start();

        assertThat(node.api().get("/api/v1/applications").findValuesAsText("file"))
                .containsExactly("notes.war");
        URI pages = URI.create(node.api()
                .send("GET", "/apps/notes/")
                .headers()
                .firstValue("Location")
                .orElseThrow());
        assertThat(pages).hasPort(port);
        assertThat(AdminApi.send(HttpRequest.newBuilder(pages)).body()).isEqualTo("Notes");
    }

    @Test
    void aWarThatNeverFinishesStartingDoesNotKeepTheNodeFromIt() {
        NodeProcess node = Nodes.node("hosting-slow").set("apps.start-timeout", "1s");
        HostingNode.starting("block").putIn(node, "blocks.war");
        Network net = Network.of(node.start());

        assertThat(net.api().get("/api/v1/applications").at("/items/0/problem").asText())
                .isEqualTo("It did not start within 1 s (apps.start-timeout).");
        net.registered("alice").calls(new Criteria(net, "block", 0).registered("bob", INVITE));
        assertThat(node.stop()).isZero();
    }
}
