package waypost.diameter.peer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static waypost.testkit.ScriptedPeer.await;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import waypost.diameter.Application;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Echo;
import waypost.diameter.Result;
import waypost.net.Refusal;
import waypost.testkit.ScriptedPeer;
import waypost.transport.Authority;

/** Connections: who may open one, which one stays, and when one ends. */
class PeerTest {
    private static ScriptedPeer peer(String name) {
        return new ScriptedPeer(name, Echo.APPLICATION).on(Echo.ECHO, request -> List.of(Result.SUCCESS.avp()));
    }

    @Test
    void dialsAListedPeerAndAddressesItsRealm() {
        ScriptedPeer hss = peer("a.test").inRealm("epc.test").listens();
        Stack stack = new Stack(hss.entry());

        assertThat(await(stack.send()).result()).isEqualTo(Result.SUCCESS);

        Avps cer = hss.receives(Base.CAPABILITIES_EXCHANGE).avps();
        assertThat(cer.require(Base.HOST_IP_ADDRESS).bytes())
                .endsWith(stack.address.getAddress().getAddress());
        assertThat(cer.number(Base.AUTH_APPLICATION_ID, 0)).isEqualTo(16777216);
        assertThat(cer.group(Base.VENDOR_SPECIFIC_APPLICATION_ID).number(Base.VENDOR_ID, 0))
                .isEqualTo(10415);
        Avps request = hss.receives(Echo.ECHO).avps();
        assertThat(request.list().get(0).is(Base.SESSION_ID)).isTrue();
        assertThat(request.text(Base.DESTINATION_REALM)).isEqualTo("epc.test");
        assertThat(stack.up("a.test")).isEqualTo(1);
    }

    @Test
    void servesOnlyAListedNameFromItsAddress() {
        ScriptedPeer listed = peer("a.test");
        Stack stack = new Stack(listed.entry());

        for (ScriptedPeer stranger : List.of(peer("b.test"), peer("a.test"))) {
            assertThat(stranger.dials(stack.address)).isEqualTo(Result.UNKNOWN_PEER);
            stranger.line().awaitsClose();
        }
        ScriptedPeer.Line hasty = listed.connects(stack.address);
        CompletableFuture<DiameterMessage> answer = hasty.sends(listed.request(Echo.ECHO, "s", Echo.WORD.of("x")));
        hasty.awaitsClose();

        assertThat(answer).isNotDone();
        assertThat(stack.node.lastRefusal()).contains("a.test is not in diameter.peers at that address");
        assertThat(listed.dials(stack.address)).isEqualTo(Result.SUCCESS);
    }

    @Test
    void refusesAPeerWithNoApplicationInCommon() {
        ScriptedPeer mme = new ScriptedPeer(
                "a.test", new Application(16777251, Base.TGPP, "S6a", List.of(), List.of(), Map.of(), List.of()));

        assertThat(mme.dials(new Stack(mme.entry()).address)).isEqualTo(Result.NO_COMMON_APPLICATION);
    }

    @Test
    void aSecondConnectionIsRefusedUnlessThePeerHasRestarted() {
        ScriptedPeer peer = peer("a.test");
        Stack stack = new Stack(peer.entry());
        peer.dials(stack.address);
        ScriptedPeer.Line first = peer.line();

        assertThat(peer.dials(stack.address)).isEqualTo(Result.UNABLE_TO_COMPLY);
        assertThat(peer.receives(Base.DEVICE_WATCHDOG).line()).isSameAs(first);

        peer.loseState();
        assertThat(peer.dials(stack.address)).isEqualTo(Result.SUCCESS);
        first.awaitsClose();
    }

    @Test
    void whenBothDialTheHigherNameKeepsTheConnectionThatItAccepted() {
        ScriptedPeer lower =
                peer("a.test").on(Base.CAPABILITIES_EXCHANGE, cer -> null).listens();
        Stack stack = new Stack(lower.entry(), "diameter.timeout=60s");
        ScriptedPeer.Line ours = lower.receives(Base.CAPABILITIES_EXCHANGE).line();

        assertThat(lower.dials(stack.address)).isEqualTo(Result.SUCCESS);

        ours.awaitsClose();
        assertThat(await(stack.send()).result()).isEqualTo(Result.SUCCESS);
    }

    @Test
    void whenBothDialTheLowerNameKeepsTheConnectionThatItOpened() {
        ScriptedPeer higher =
                peer("z.test").on(Base.CAPABILITIES_EXCHANGE, cer -> null).listens();
        Stack stack = new Stack(higher.entry(), "diameter.timeout=60s");
        ScriptedPeer.Received ours = higher.receives(Base.CAPABILITIES_EXCHANGE);
        ScriptedPeer.Line theirs = higher.connects(stack.address);
        CompletableFuture<DiameterMessage> cea = theirs.sends(higher.cer());
        // A third connection is refused only once the second is waiting for the election.
        assertThat(higher.dials(stack.address)).isEqualTo(Result.UNABLE_TO_COMPLY);

        ours.answers(Result.SUCCESS.avp(), Base.AUTH_APPLICATION_ID.of(Base.RELAY));

        theirs.awaitsClose();
        assertThat(cea).isNotDone();
        assertThat(await(stack.send()).result()).isEqualTo(Result.SUCCESS);
        assertThat(higher.receives(Echo.ECHO).line()).isSameAs(ours.line());
    }

    @Test
    void aSilentPeerGetsAWatchdogRequestAndThenLosesItsConnection() {
        ScriptedPeer peer = peer("a.test").listens();
        new Stack(peer.entry(), "diameter.watchdog=400ms");
        peer.awaitsOpen();

        peer.setSilent(true);

        peer.receives(Base.DEVICE_WATCHDOG).line().awaitsClose();
        peer.receives(Base.CAPABILITIES_EXCHANGE);
    }

    @Test
    void aPeerThatRestartsIsDialledAgain() throws Exception {
        ScriptedPeer peer = peer("a.test").listens();
        Stack stack = new Stack(peer.entry());
        stack.awaitOpen(1);

        peer.close();
        assertThatThrownBy(() -> await(stack.send()))
                .cause()
                .isInstanceOf(Refusal.class)
                .hasMessageStartingWith("No HSS answered the ECR. a.test ");
        assertThat(stack.up("a.test")).isZero();

        peer.listens();
        stack.awaitOpen(1);
        assertThat(await(stack.send()).result()).isEqualTo(Result.SUCCESS);
    }

    @Test
    void eitherEndSaysGoodbye() {
        ScriptedPeer leaving = peer("a.test").listens();
        ScriptedPeer staying = peer("b.test").listens();
        Stack stack = new Stack(leaving.entry() + "," + staying.entry());
        leaving.awaitsOpen();
        staying.awaitsOpen();
        ScriptedPeer.Line line = leaving.line();

        DiameterMessage dpr = leaving.request(Base.DISCONNECT_PEER, List.of(Base.DISCONNECT_CAUSE.of(2)));
        assertThat(await(line.sends(dpr)).result()).isEqualTo(Result.SUCCESS);
        line.awaitsClose();

        await(stack.node.disconnect());
        staying.receives(Base.DISCONNECT_PEER).line().awaitsClose();
    }

    @Test
    void saysWhyAPeerRefusedIt() {
        ScriptedPeer peer = peer("a.test")
                .on(Base.CAPABILITIES_EXCHANGE, cer -> List.of(Result.UNKNOWN_PEER.avp()))
                .listens();
        Stack stack = new Stack(peer.entry());

        assertThatThrownBy(() -> await(stack.send()))
                .hasMessageEndingWith("a.test refused this node with 3010 UNKNOWN_PEER: add m.test to its peers.");
    }

    @Test
    void overTlsEachEndProvesItsName() {
        Authority authority = new Authority();
        Stream.of("m.test", "server.test", "other.test").forEach(name -> authority.issue(name, "DNS:" + name));
        Stack server = withTls(
                authority,
                "server.test",
                "m.test=127.0.0.0/8",
                "diameter.host=server.test",
                "diameter.tls-peers=m.test");
        String place = "=" + server.address.getHostString() + ":5868";

        Stack impostor = withTls(authority, "other.test", "server.test" + place, "diameter.tls-peers=server.test");
        assertThatThrownBy(() -> await(impostor.send())).hasMessageContaining("5017 NO_COMMON_SECURITY");
        Stack misled = withTls(authority, "m.test", "other.test" + place, "diameter.tls-peers=other.test");
        assertThatThrownBy(() -> await(misled.send()))
                .hasMessageContaining("No subject alternative DNS name matching other.test");
        assertThat(peer("m.test").dials(server.address)).isEqualTo(Result.NO_COMMON_SECURITY);

        Stack client = withTls(authority, "m.test", "server.test" + place, "diameter.tls-peers=server.test");
        assertThat(await(client.send(Echo.WORD.of("hello"))).avps().text(Echo.WORD))
                .isEqualTo("hello");
    }

    private static Stack withTls(Authority authority, String certificate, String peers, String... more) {
        Stream<String> tls = Stream.of(
                "diameter.tls-port=5868",
                "diameter.timeout=20s",
                "tls.certificate=" + authority.certificate(certificate),
                "tls.key=" + authority.key(certificate),
                "tls.authorities=" + authority.certificate("authority"));
        return new Stack(peers, Stream.concat(tls, Stream.of(more)).toArray(String[]::new));
    }

    @Test
    void settingsThatCannotWorkStopTheStart() {
        assertThatThrownBy(() -> new Stack("a.test=127.0.0.1", "diameter.port="))
                .hasMessageContaining("has no port to dial");
        assertThatThrownBy(() -> new Stack("a.test=127.0.0.1,A.test=127.0.0.2"))
                .hasMessageContaining("of another peer");
        assertThatThrownBy(() -> new Stack("a.test=127.0.0.1", "diameter.tls-peers=b.test"))
                .hasMessage("diameter.tls-peers names b.test, which is not in diameter.peers");
    }
}
