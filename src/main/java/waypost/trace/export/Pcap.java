package waypost.trace.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import waypost.net.Addresses;
import waypost.sip.HostPort;
import waypost.trace.Lane;
import waypost.trace.PeerMessage;
import waypost.trace.report.Step;
import waypost.trace.report.TraceReport;

/**
 * The messages that crossed a wire, as a pcap file of raw IP packets. The trace holds messages rather than packets, so
 * each becomes one UDP datagram between its lanes, whatever its transport was. A message of another protocol goes over
 * TCP, with the peer at that protocol's usual port, where Wireshark looks for it.
 */
public final class Pcap {
    private static final int MAGIC = 0xa1b2c3d4;
    private static final int LINK_RAW_IP = 101;
    private static final int SNAP_LENGTH = 262_144;
    private static final int LARGEST_PAYLOAD = 65_507;
    private static final int LARGEST_SEGMENT = 65_000;
    private static final int DIAMETER_PORT = 3868;
    private static final int HTTP_PORT = 80;
    private static final short PUSH_AND_ACK = 0x5018;
    private static final byte TCP = 6;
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
        Map<List<HostPort>, Integer> sent = new HashMap<>();
        for (Step.Message message : report.messages()) {
            if (message.from().address().equals(message.to().address())) {
                continue;
            }
            for (byte[] packet : message.carriesSip() ? List.of(packet(message)) : segments(message, sent)) {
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

    /** @param sent how many bytes have gone from one end to another so far */
    private static List<byte[]> segments(Step.Message message, Map<List<HostPort>, Integer> sent) {
        boolean isToPeer = message.to().kind() != Lane.Kind.ROLE
                || (message.from().kind() == Lane.Kind.ROLE && message.sip().status() == 0);
        int port = PeerMessage.DIAMETER.equals(message.protocol()) ? DIAMETER_PORT : HTTP_PORT;
        HostPort sender = HostPort.parse(message.from().address());
        HostPort receiver = HostPort.parse(message.to().address());
        HostPort from = isToPeer ? sender : new HostPort(sender.host(), port);
        HostPort to = isToPeer ? new HostPort(receiver.host(), port) : receiver;
        boolean isV6 = isV6(from, to);
        byte[] addresses = join(address(from, isV6), address(to, isV6));
        byte[] payload = Base64.getDecoder().decode(message.binaryBody());
        List<byte[]> packets = new ArrayList<>();
        for (int start = 0; start < payload.length; start += LARGEST_SEGMENT) {
            int size = Math.min(LARGEST_SEGMENT, payload.length - start);
            ByteBuffer segment = ByteBuffer.allocate(20 + size)
                    .putShort((short) from.port())
                    .putShort((short) to.port())
                    .putInt(1 + sent.merge(List.of(from, to), size, Integer::sum) - size)
                    .putInt(1 + sent.getOrDefault(List.of(to, from), 0))
                    .putShort(PUSH_AND_ACK)
                    .putShort((short) 0xffff)
                    .putInt(0)
                    .put(payload, start, size);
            segment.putShort(16, checksum(join(addresses, segment.array()), TCP + segment.capacity()));
            packets.add(inIp(addresses, TCP, segment.array()));
        }
        return packets;
    }

    private static boolean isV6(HostPort from, HostPort to) {
        return from.host().startsWith("[") || to.host().startsWith("[");
    }

    private static byte[] inIp(byte[] addresses, byte protocol, byte[] payload) {
        boolean isV6 = addresses.length > 8;
        return join(
                isV6 ? ipv6(addresses, protocol, payload.length) : ipv4(addresses, protocol, payload.length), payload);
    }

    private static byte[] packet(Step.Message message) {
        HostPort from = HostPort.parse(message.from().address());
        HostPort to = HostPort.parse(message.to().address());
        boolean isV6 = isV6(from, to);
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
        return inIp(addresses, UDP, datagram.array());
    }

    private static byte[] ipv4(byte[] addresses, byte protocol, int length) {
        ByteBuffer header = ByteBuffer.allocate(20)
                .putShort((short) 0x4500)
                .putShort((short) (20 + length))
                .putInt(0)
                .put(HOP_LIMIT)
                .put(protocol)
                .putShort((short) 0)
                .put(addresses);
        return header.putShort(10, checksum(header.array(), 0)).array();
    }

    private static byte[] ipv6(byte[] addresses, byte protocol, int length) {
        return ByteBuffer.allocate(40)
                .putInt(0x6000_0000)
                .putShort((short) length)
                .put(protocol)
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
