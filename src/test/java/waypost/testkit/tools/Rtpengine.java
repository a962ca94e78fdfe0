package waypost.testkit.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import waypost.net.Addresses;
import waypost.sip.Tokens;
import waypost.testkit.Nodes;
import waypost.testkit.Program;

/** Debian's rtpengine, in user space, with its control port on loopback. */
public final class Rtpengine {

    private final String mediaAddress;
    private final int controlPort = Tools.port();
    private Program program;

    public Rtpengine(String mediaAddress) {
        this.mediaAddress = mediaAddress;
        start();
    }

    public void start() {
        program = Program.in(
                Nodes.folder("rtpengine"),
                Tools.words(
                        "rtpengine --config-file=none --foreground --log-stderr --table=-1 --num-threads=1 --interface=%s --listen-ng=%s --port-min=30000 --port-max=30999",
                        mediaAddress, control()));
        program.prints("Startup complete");
    }

    public void stop() {
        program.close();
    }

    /** The value for {@code media.relay}. */
    public String control() {
        return "127.0.0.1:" + controlPort;
    }

    public String mediaAddress() {
        return mediaAddress;
    }

    /** The reply to {@code list}, which names each call that holds ports. */
    public String calls() {
        return send("d7:command4:liste");
    }

    /** Whether RTCP has told it the loss in both directions of one of a call's sides. */
    public boolean hasMeasuredLossOf(String callId) {
        String calls = calls();
        int start = calls.indexOf(callId);
        // These ids are from 10 to 99 bytes long.
        String id = calls.substring(start, start + Integer.parseInt(calls, start - 3, start - 1, 10));
        return send("d7:call-id" + id.length() + ":" + id + "7:command5:querye").split("average MOS", -1).length > 2;
    }

    private String send(String command) {
        byte[] bytes = (Tokens.tag() + " " + command).getBytes(UTF_8);
        try (DatagramSocket socket = new DatagramSocket()) {
            socket.setSoTimeout(20_000);
            socket.send(new DatagramPacket(bytes, bytes.length, Addresses.literal("127.0.0.1"), controlPort));
            DatagramPacket reply = new DatagramPacket(new byte[65_535], 65_535);
            socket.receive(reply);
            return new String(reply.getData(), 0, reply.getLength(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void frees(String callId) {
        await().untilAsserted(() -> assertThat(calls()).doesNotContain(callId));
    }
}
