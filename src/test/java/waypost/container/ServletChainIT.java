package waypost.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** A node whose {@code sip.xml} names {@link WatchedScscfServlet} and {@link WatchedPresenceServlet}. */
class ServletChainIT {
    private static NodeProcess node;
    private Phone alice;
    private Phone bob;

    @BeforeAll
    static void deploy() throws IOException {
        Path folder = Nodes.folder("watched-war");
        Path war = Files.copy(Path.of("target/waypost.war"), folder.resolve("watched.war"));
        try (FileSystem archive = FileSystems.newFileSystem(war)) {
            Path descriptor = archive.getPath("WEB-INF/sip.xml");
            Files.writeString(
                    descriptor,
                    Files.readString(descriptor)
                            .replace("waypost.scscf.ScscfServlet", WatchedScscfServlet.class.getName())
                            .replace("waypost.presence.PresenceServlet", WatchedPresenceServlet.class.getName()));
        }
        Path launcher = Files.writeString(folder.resolve("launch"), """
                #!/bin/sh
                exec '%s/bin/java' $JAVA_OPTS -Dwaypost.war='%s' \\
                  -cp '%3$s/server/*:%3$s/waypost/WEB-INF/lib/*:%3$s/test-classes' waypost.server.Main "$@"
                """.formatted(
                        System.getProperty("java.home"), war, Path.of("target").toAbsolutePath()));
        Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
        node = Nodes.node("watched").launcher(launcher).start();
    }

    @BeforeEach
    void register() {
        alice = Network.of(node).registered("alice");
        bob = Network.of(node).registered("bob");
    }

    @Test
    void theServletSeesEveryRealMessageOfACall() {
        Outgoing invite = Call.offerPreconditions(alice, bob.identity(), Edits.header("Subject", "Lunch,  or tea?"));
        Call call = Call.withPreconditions(alice, invite, bob);
        SipRequest bye = call.calleeHangsUp();

        List<String> seen = seen(call.callId());
        assertThat(seen.get(0))
                .startsWith("INVITE " + bob.identity() + " initial=true\n")
                .contains(
                        "Subject: Lunch,  or tea?",
                        "Call-ID: " + call.callId(),
                        "session=" + call.callId(),
                        "tag=" + invite.request().fromTag(),
                        "branch=" + invite.request().topVia().branch(),
                        "P-Asserted-Identity: <" + alice.identity() + ">")
                .endsWith(invite.request().bodyText());
        assertThat(first(seen, "PRACK " + bob.contact() + " initial=false")).contains("RAck: ", "CSeq: 2 PRACK");
        assertThat(first(seen, "183 INVITE")).contains("RSeq: ", "Require: 100rel", "m=audio");
        assertThat(first(seen, "BYE " + alice.contact())).contains("tag=" + bye.fromTag());
        assertThat(seen.stream()
                        .map(message -> message.split("[ \n]", 3))
                        .map(words -> words[0].matches("\\d+") ? words[0] + " " + words[1] : words[0]))
                .contains("UPDATE", "ACK", "180 INVITE", "200 INVITE", "200 PRACK", "200 UPDATE", "200 BYE");
    }

    @Test
    void itSeesACancelAndTheFailure() {
        Outgoing invite = alice.invites(bob);
        Incoming ringing = bob.receives(INVITE).answers(180);
        invite.receives(180);
        invite.cancels("Q.850;cause=16").receives(200);
        bob.receives("CANCEL").answers(200);
        ringing.answers(487);
        invite.receives(487);

        assertThat(first(seen(invite.callId()), "CANCEL")).contains("Reason: Q.850;cause=16");
        assertThat(first(seen(invite.callId()), "487 INVITE")).contains("CSeq: 1 INVITE");
    }

    @Test
    void itsEditsGoOnTheWire() {
        Outgoing sent = alice.messages(bob.identity(), "original");
        SipRequest delivered = bob.receives(MESSAGE).answers(200).request();

        assertThat(delivered.bodyText()).isEqualTo("rewritten");
        assertThat(delivered.header("X-Seen-By")).isEqualTo("servlet");
        assertThat(delivered.from().displayName()).isEqualTo("Edited");
        assertThat(delivered.fromTag()).isEqualTo(sent.request().fromTag());
        assertThat(sent.receives(200).header("X-Seen-By")).isEqualTo("servlet");
    }

    @Test
    void itAnswersAndProxiesThroughTheServletApi() {
        Phone elsewhere = Network.peer("carol", "far.test", Nodes.newAddress()).open();

        Outgoing answered = alice.sends(MESSAGE, bob.identity(), Edits.header("Subject", "answer"));
        Outgoing proxied = alice.sends(
                MESSAGE,
                bob.identity(),
                request -> request.with("Subject", "proxy")
                        .with("Reply-To", elsewhere.contact().bracketed()));

        assertThat(answered.receives(202).reason()).isEqualTo("Taken Here");
        assertThat(elsewhere.receives(MESSAGE).answers(200).request().has("Subject"))
                .isFalse();
        proxied.receives(200);
    }

    @Test
    void presenceAnswersAndNotifiesThroughItsServlet() {
        Outgoing subscribe = alice.subscribes(bob.identity(), "presence", Edits.none());

        assertThat(subscribe.receives(200).header("Server")).isEqualTo("watched SUBSCRIBE");
        assertThat(alice.receives("NOTIFY").answers(200).request().header("User-Agent"))
                .isEqualTo("watched presence");
        await().until(() -> node.log().contains("ANSWERED NOTIFY " + subscribe.callId()));
    }

    private static String first(List<String> seen, String start) {
        return seen.stream()
                .filter(message -> message.startsWith(start))
                .findFirst()
                .orElseThrow(() -> new AssertionError("No " + start + " in " + seen));
    }

    private static List<String> seen(String callId) {
        String mark = WatchedScscfServlet.MARK + callId.hashCode() + " ";
        return node.log()
                .lines()
                .filter(line -> line.startsWith(mark))
                .map(line -> new String(Base64.getDecoder().decode(line.substring(mark.length())), UTF_8))
                .toList();
    }
}
