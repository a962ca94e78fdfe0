package waypost.testkit;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import waypost.net.Addresses;
import waypost.server.launch.NodeProcess;
import waypost.server.launch.Ports;
import waypost.server.phone.PhoneBuilder;

/** A self-signed certificate for a node, made for this run. */
public final class Certificates {
    private static final Map<NodeProcess, Tls> ENABLED = new ConcurrentHashMap<>();

    /** Where a node speaks TLS, and the PEM file that a client should trust. */
    public record Tls(InetSocketAddress address, Path certificate) {
        /** A client context that trusts this certificate alone. */
        public SSLContext clientContext() {
            try (InputStream pem = Files.newInputStream(certificate)) {
                KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
                trusted.load(null, null);
                trusted.setCertificateEntry(
                        "node", CertificateFactory.getInstance("X.509").generateCertificate(pem));
                TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
                trust.init(trusted);
                SSLContext context = SSLContext.getInstance("TLS");
                context.init(null, trust.getTrustManagers(), null);
                return context;
            } catch (IOException | GeneralSecurityException e) {
                throw new IllegalStateException(e);
            }
        }

        /** Makes a phone reach this port over TLS. */
        public PhoneBuilder attach(PhoneBuilder phone) {
            return phone.through(address).overTls(clientContext());
        }
    }

    private Certificates() {}

    /** Gives a node that is not yet started a TLS port, and a certificate for its address and domain. */
    public static Tls enableTls(NodeProcess node) {
        InetAddress address = node.sip().getAddress();
        Path folder = Nodes.folder("certificate");
        Tls tls = new Tls(new InetSocketAddress(address, Ports.free(address)), folder.resolve("certificate.pem"));
        String request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
                + " -keyout key.pem -out certificate.pem -subj /CN=" + Addresses.bare(address)
                + " -addext subjectAltName=IP:" + Addresses.bare(address) + ",DNS:" + node.domain()
                // The TLS library of linphonec matches an address only against names.
                + ",DNS:" + Addresses.bare(address);
        Commands.run(new ProcessBuilder(request.split(" ")).directory(folder.toFile()))
                .succeeded();
        node.set("sip.tls-port", tls.address().getPort())
                .set("tls.certificate", tls.certificate())
                .set("tls.key", folder.resolve("key.pem"));
        ENABLED.put(node, tls);
        return tls;
    }

    /** The TLS port of a node that has one, as the shared layouts' P-CSCFs do. */
    public static Tls of(NodeProcess node) {
        return Objects.requireNonNull(ENABLED.get(node), "This node has no TLS port");
    }
}
