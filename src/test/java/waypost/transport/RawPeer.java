package waypost.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import waypost.net.Addresses;
import waypost.sip.Tokens;

/** A TCP or TLS client that writes exactly the bytes it is given. */
final class RawPeer implements AutoCloseable {
    private final Socket socket;

    RawPeer(Socket socket) throws IOException {
        this.socket = socket;
        socket.setSoTimeout(30_000);
    }

    static RawPeer to(InetSocketAddress node, String fromAddress) throws IOException {
        return new RawPeer(new Socket(node.getAddress(), node.getPort(), Addresses.literal(fromAddress), 0));
    }

    /** An OPTIONS for the node itself, which needs no registration. */
    static String ping(InetSocketAddress node, String moreHeaders) {
        return ("OPTIONS sip:" + Addresses.hostPort(node) + " SIP/2.0\nVia: SIP/2.0/TCP 192.0.2.1;rport;branch="
                        + Tokens.branch() + "\nFrom: <sip:probe@ims.test>;tag=1\nTo: <sip:ims.test>\nCall-ID: "
                        + Tokens.callId() + "\nCSeq: 1 OPTIONS\n" + moreHeaders + "\n")
                .replace("\n", "\r\n");
    }

    RawPeer sends(String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
        return this;
    }

    String readsUntil(String end) throws IOException {
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        while (!read.toString(UTF_8).endsWith(end)) {
            int next = socket.getInputStream().read();
            if (next < 0) {
                throw new java.io.EOFException("Closed after: " + read);
            }
            read.write(next);
        }
        return read.toString(UTF_8);
    }

    String readsResponse() throws IOException {
        return readsUntil("\r\n\r\n");
    }

    boolean isClosedByTheNode() throws IOException {
        try {
            return socket.getInputStream().read() < 0;
        } catch (SocketException | javax.net.ssl.SSLException reset) {
            return true;
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
