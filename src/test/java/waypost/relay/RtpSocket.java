package waypost.relay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import waypost.net.Addresses;
import waypost.server.phone.Edits;
import waypost.sip.SipMessage;
import waypost.testkit.Housekeeping;

/** The media end of a scripted phone. */
final class RtpSocket implements AutoCloseable {

    /** Where a phone behind NAT believes itself to be. Nothing listens there. */
    static final String PRIVATE = "127.0.0.99";

    static final String PCMU = "0\na=rtpmap:0 PCMU/8000";
    static final String AMR = "97\na=rtpmap:97 AMR/8000";

    private static final Pattern TARGET = Pattern.compile("(?s)c=IN IP4 (\\S+).*m=audio (\\d+)");
    private static final int HEADER = 12;

    private final DatagramSocket socket;
    private final int ssrc = ThreadLocalRandom.current().nextInt();
    private InetSocketAddress target;
    private int sequence;

    RtpSocket() {
        try {
            socket = new DatagramSocket(0, Addresses.literal("127.0.0.1"));
            socket.setSoTimeout(20);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        Housekeeping.closeLater(this);
    }

    <M extends SipMessage<M>> UnaryOperator<M> direct(String formats) {
        return sdp("127.0.0.1", socket.getLocalPort(), formats);
    }

    <M extends SipMessage<M>> UnaryOperator<M> behindNat(String formats) {
        return sdp(PRIVATE, 4_000, formats + "\na=ssrc:1 cname:me@" + PRIVATE);
    }

    /** Sends to where the other side's SDP says from now on. */
    RtpSocket follows(SipMessage<?> message) {
        Matcher found = TARGET.matcher(message.bodyText());
        assertThat(found.find()).as(message.toString()).isTrue();
        target = new InetSocketAddress(Addresses.literal(found.group(1)), Integer.parseInt(found.group(2)));
        return this;
    }

    /** Both send PCMU until each has had ten fresh packets of the other's. */
    void talksWith(RtpSocket other) {
        byte mark = (byte) (ssrc + sequence);
        int[] heard = new int[2];
        await().pollInterval(Duration.ofMillis(5)).untilAsserted(() -> {
            send(mark);
            other.send(mark);
            heard[0] += count(mark);
            heard[1] += other.count(mark);
            assertThat(Math.min(heard[0], heard[1]))
                    .as("packets heard: %s", Arrays.toString(heard))
                    .isGreaterThanOrEqualTo(10);
        });
    }

    void send(byte sample) throws IOException {
        byte[] packet = new byte[HEADER + 160];
        Arrays.fill(packet, sample);
        ByteBuffer.wrap(packet)
                .putShort((short) 0x8000)
                .putShort((short) ++sequence)
                .putInt(sequence * 160)
                .putInt(ssrc);
        socket.send(new DatagramPacket(packet, packet.length, target));
    }

    /** Sends every packet back as its own, until it is closed. */
    void echoes() {
        Thread echo = new Thread(() -> {
            while (!socket.isClosed()) {
                try {
                    byte[] packet = receive();
                    if (packet.length > HEADER) {
                        socket.send(new DatagramPacket(
                                ByteBuffer.wrap(packet).putInt(8, ssrc).array(), packet.length, target));
                    }
                } catch (IOException closed) {
                    return;
                }
            }
        });
        echo.setDaemon(true);
        echo.start();
    }

    @Override
    public void close() {
        socket.close();
    }

    private int count(byte mark) throws IOException {
        int count = 0;
        for (byte[] packet = receive(); packet.length > 0; packet = receive()) {
            count += packet[packet.length - 1] == mark ? 1 : 0;
        }
        return count;
    }

    private byte[] receive() throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2_000], 2_000);
        try {
            socket.receive(packet);
            return Arrays.copyOf(packet.getData(), packet.getLength());
        } catch (SocketTimeoutException none) {
            return new byte[0];
        }
    }

    private static <M extends SipMessage<M>> UnaryOperator<M> sdp(String address, int port, String formats) {
        return Edits.sdp("v=0\no=- 1 1 IN IP4 %s\ns=-\nc=IN IP4 %s\nt=0 0\nm=audio %d RTP/AVP %s"
                .formatted(address, address, port, formats));
    }
}
