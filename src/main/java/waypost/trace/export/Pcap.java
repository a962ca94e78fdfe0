package waypost.trace.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.Objects;
import waypost.net.Addresses;
import waypost.sip.HostPort;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/**
 * The messages that crossed a wire, as a pcap file of raw IP packets. The trace holds messages rather than packets, so
 * each becomes one UDP datagram between its lanes, whatever its transport was.
 */
public final class Pcap {
    private static final int MAGIC = 0xa1b2c3d4;
    private static final int LINK_RAW_IP = 101;
    private static final int SNAP_LENGTH = 262_144;
    private static final int LARGEST_PAYLOAD = 65_507;
    private static final byte UDP = 17;
    private static final byte HOP_LIMIT = 64;

    private Pcap() {}

    public static byte[] of(TraceReport report) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(ByteBuffer.allocate(24)
                .putInt(MAGIC)
                .putShort((short) 2)
                .putShort((short) 4)
                .putLong(0)
                .putInt(SNAP_LENGTH)
                .putInt(LINK_RAW_IP)
                .array());
        for (Step.Message message : report.messages()) {
            if (!message.from().address().equals(message.to().address())) {
                byte[] packet = packet(message);
                file.writeBytes(ByteBuffer.allocate(16)
                        .putInt((int) message.at().getEpochSecond())
                        .putInt((int) (message.at().toEpochMilli() % 1000 * 1000))
                        .putInt(packet.length)
                        .putInt(packet.length)
                        .array());
                file.writeBytes(packet);
            }
        }
        return file.toByteArray();
    }

    private static byte[] packet(Step.Message message) {
        HostPort from = HostPort.parse(message.from().address());
        HostPort to = HostPort.parse(message.to().address());
        boolean isV6 = from.host().startsWith("[") || to.host().startsWith("[");
        byte[] addresses = join(address(from, isV6), address(to, isV6));
        byte[] payload =
                join(message.text().getBytes(UTF_8), Base64.getDecoder().decode(message.binaryBody()));
        int length = 8 + Math.min(payload.length, LARGEST_PAYLOAD);
        ByteBuffer datagram = ByteBuffer.allocate(length)
                .putShort((short) from.port())
                .putShort((short) to.port())
                .putShort((short) length)
                .putShort((short) 0)
                .put(payload, 0, length - 8);
        datagram.putShort(6, checksum(join(addresses, datagram.array()), UDP + length));
        return join(isV6 ? ipv6(addresses, length) : ipv4(addresses, length), datagram.array());
    }

    private static byte[] ipv4(byte[] addresses, int length) {
        ByteBuffer header = ByteBuffer.allocate(20)
                .putShort((short) 0x4500)
                .putShort((short) (20 + length))
                .putInt(0)
                .put(HOP_LIMIT)
                .put(UDP)
                .putShort((short) 0)
                .put(addresses);
        return header.putShort(10, checksum(header.array(), 0)).array();
    }

    private static byte[] ipv6(byte[] addresses, int length) {
        return ByteBuffer.allocate(40)
                .putInt(0x6000_0000)
                .putShort((short) length)
                .put(UDP)
                .put(HOP_LIMIT)
                .put(addresses)
                .array();
    }

    /** A node that advertises a name gets an address set aside for documentation (RFC 5737, RFC 3849). */
    private static byte[] address(HostPort place, boolean isV6) {
        InetAddress literal = Addresses.literal(place.host());
        if (literal == null || (literal instanceof Inet6Address) != isV6) {
            literal = Objects.requireNonNull(Addresses.literal(isV6 ? "2001:db8::1" : "192.0.2.1"));
        }
        return literal.getAddress();
    }

    /** RFC 1071. Zero would mean that UDP has no checksum, so its other spelling stands in. */
    private static short checksum(byte[] bytes, int start) {
        long sum = start;
        for (int i = 0; i < bytes.length; i++) {
            sum += (long) (bytes[i] & 0xff) << (i % 2 == 0 ? 8 : 0);
        }
        return (short) ~(sum % 0xffff);
    }

    private static byte[] join(byte[] first, byte[] second) {
        return ByteBuffer.allocate(first.length + second.length)
                .put(first)
                .put(second)
                .array();
    }
}
