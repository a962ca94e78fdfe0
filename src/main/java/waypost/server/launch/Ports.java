package waypost.server.launch;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import waypost.net.Addresses;

/** Finds ports for servers that are about to start. */
public final class Ports {
    /** Below Linux's ephemeral range, so that no client socket takes a port before its server binds it. */
    private static final int LOWEST = 12_000;

    private static final int COUNT = 20_000;
    private static final AtomicInteger NEXT =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

    private Ports() {}

    /** A port that is free for UDP and TCP, and that this process has not lately given out. */
    public static int free(InetAddress address) {
        for (int attempt = 0; attempt < COUNT; attempt++) {
            int port = LOWEST + NEXT.getAndIncrement() % COUNT;
            if (isFree(address, port)) {
                return port;
            }
        }
        throw new LaunchException(
                "No port is free on " + Addresses.bare(address) + "; is it an address of this machine?");
    }

    /** The usual port if it is free, else another. */
    public static int preferring(int usual, InetAddress address) {
        return isFree(address, usual) ? usual : free(address);
    }

    /** False for an address of another machine. */
    public static boolean canListenOn(InetAddress address) {
        return isFree(address, 0);
    }

    private static boolean isFree(InetAddress address, int port) {
        try (DatagramSocket udp = new DatagramSocket(port, address);
                ServerSocket tcp = new ServerSocket(port, 1, address)) {
            return udp.isBound() && tcp.isBound();
        } catch (IOException e) {
            return false;
        }
    }
}
