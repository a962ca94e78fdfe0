package waypost.pcscf.ipsec;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Objects;
import waypost.net.Flow;
import waypost.net.Transport;

/**
 * The four security associations between a phone and the P-CSCF (TS 33.203 7.1). It holds no keys.
 *
 * @param user the private identity whose challenge gave the keys
 */
record Association(InetAddress address, String user, Mechanism phone, Mechanism ours) {
    /** One direction between one pair of ports. Its SPI is the receiver's. */
    record Channel(boolean isInbound, InetSocketAddress from, InetSocketAddress to, long spi) {}

    /** Reads what {@link #stored} wrote. */
    static Association restored(InetAddress address, String stored) {
        String[] parts = stored.split(" ", 3);
        return new Association(
                address,
                parts[2],
                Objects.requireNonNull(Mechanism.parse(parts[0])),
                Objects.requireNonNull(Mechanism.parse(parts[1])));
    }

    String stored() {
        return phone + " " + ours + " " + user;
    }

    /** What the phone's requests arrive over. The associations cover TCP too, so UDP stands for both. */
    Flow inbound() {
        return new Flow(Transport.UDP, ours.serverPort(), new InetSocketAddress(address, phone.clientPort()));
    }

    /** What our requests leave over, and our responses on UDP. */
    Flow outbound() {
        return new Flow(Transport.UDP, ours.clientPort(), new InetSocketAddress(address, phone.serverPort()));
    }

    List<Channel> channels(InetAddress local) {
        InetSocketAddress ourServer = new InetSocketAddress(local, ours.serverPort());
        InetSocketAddress ourClient = new InetSocketAddress(local, ours.clientPort());
        return List.of(
                new Channel(true, inbound().remote(), ourServer, ours.serverSpi()),
                new Channel(false, ourServer, inbound().remote(), phone.clientSpi()),
                new Channel(true, outbound().remote(), ourClient, ours.clientSpi()),
                new Channel(false, ourClient, outbound().remote(), phone.serverSpi()));
    }
}
