package waypost.relay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import waypost.net.Addresses;
import waypost.transport.SipThread;

/** The control protocol, against a relay that the test plays. */
class NgClientTest {

    private final SipThread thread = new SipThread();
    private DatagramSocket relay;
    private NgClient client;

    @BeforeEach
    void open() throws IOException {
        relay = new DatagramSocket(0, Addresses.literal("127.0.0.1"));
        relay.setSoTimeout(20_000);
        client = new NgClient((InetSocketAddress) relay.getLocalSocketAddress(), thread);
        thread.start();
    }

    @AfterEach
    void close() {
        client.close();
        relay.close();
        thread.close();
    }

    @Test
    void aLostCommandIsRepeatedWithItsCookieAndABrokenReplyIsIgnored() throws IOException {
        CompletableFuture<Dictionary> reply = thread.call(() -> client.send(Map.of("command", "list", "limit", 5)))
                .join();

        String first = answer("d6:result");
        assertThat(answer("d5:callsl1:ae6:result2:oke")).isEqualTo(first).endsWith(" d7:command4:list5:limiti5ee");
        assertThat(reply.join().list("calls", String.class)).containsExactly("a");
    }

    @Test
    void aRelayThatNeverAnswersFailsTheCommand() {
        assertThatThrownBy(thread.call(() -> client.send(Map.of("command", "list")))
                        .join()::join)
                .hasMessageContaining("does not answer");
        assertThat(thread.call(client::isUp).join()).isFalse();
    }

    @Test
    void aRelayThatLeavesAmrOutIsNoticedWithThePackageToInstall() throws IOException {
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        ((ch.qos.logback.classic.Logger) LoggerFactory.getLogger(Transcoding.class)).addAppender(log);
        Transcoding transcoding = new Transcoding();

        thread.call(() -> transcoding.probe(client, "probe")).join();
        answer(Bencode.encode(Map.of("result", "ok", "sdp", "m=audio 30000 RTP/AVP 0")));
        await().until(() -> answer("d6:result2:oke").contains("delete"));

        assertThat(log.list).singleElement().asString().contains("libavcodec-extra");
        assertThat(transcoding.additions(Set.of("PCMU"), Set.of()))
                .contains("opus")
                .noneMatch(format -> format.startsWith("AMR"));
        assertThat(transcoding.additions(Set.of("AMR"), Set.of())).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "le",
                "d1:a",
                "d1:ae",
                "d-1:ae",
                "d99:ae",
                "d1:aixee",
                "d1:allllllllllllllllllllleeeeeeeeeeeeeeeeeeeeee"
            })
    void whatIsNoDictionaryIsRefused(String text) {
        assertThatThrownBy(() -> Bencode.decode(text)).isInstanceOf(IllegalArgumentException.class);
    }

    /** Replies to the next command, and returns that. */
    private String answer(String dictionary) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2_000], 2_000);
        relay.receive(packet);
        String command = new String(packet.getData(), 0, packet.getLength(), UTF_8);
        byte[] reply = (command.substring(0, command.indexOf(' ') + 1) + dictionary).getBytes(UTF_8);
        relay.send(new DatagramPacket(reply, reply.length, packet.getSocketAddress()));
        return command;
    }
}
