package waypost.transport;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import waypost.server.launch.NodeProcess;
import waypost.testkit.Commands;
import waypost.testkit.Nodes;

/** A certificate authority for one test class, run with openssl. */
public final class Authority {
    private static final String PASSWORD = "unused";

    private final Path folder = Nodes.folder("authority");

    public Authority() {
        openssl("authority", List.of());
    }

    public Path certificate(String name) {
        return folder.resolve(name + ".crt");
    }

    public Path key(String name) {
        return folder.resolve(name + ".key");
    }

    /** Issues a certificate with these subject alternative names, such as {@code DNS:a.test}. */
    public void issue(String name, String alternativeNames) {
        openssl(
                name,
                List.of(
                        "-CA",
                        certificate("authority").toString(),
                        "-CAkey",
                        key("authority").toString(),
                        "-addext",
                        "subjectAltName=" + alternativeNames,
                        "-addext",
                        "basicConstraints=CA:FALSE"));
    }

    private void openssl(String name, List<String> more) {
        List<String> command = new ArrayList<>(
                List.of("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2".split(" ")));
        command.addAll(List.of(
                "-subj",
                "/CN=" + name,
                "-out",
                certificate(name).toString(),
                "-keyout",
                key(name).toString()));
        command.addAll(more);
        Commands.output(command.toArray(String[]::new));
    }

    NodeProcess equip(NodeProcess node, String name) {
        return node.set("sip.tls-port", 5061)
                .set("tls.certificate", certificate(name))
                .set("tls.key", key(name))
                .set("tls.authorities", certificate("authority"));
    }

    /** A client that trusts this authority, and shows the named certificate, if any. */
    SSLContext client(String name) throws Exception {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        try (InputStream pem = Files.newInputStream(certificate("authority"))) {
            trusted.setCertificateEntry(
                    "authority",
                    java.security.cert.CertificateFactory.getInstance("X.509").generateCertificate(pem));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(name == null ? null : keys(name).getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }

    private KeyManagerFactory keys(String name) throws Exception {
        Path store = folder.resolve(name + ".p12");
        Commands.output(
                "openssl",
                "pkcs12",
                "-export",
                "-in",
                certificate(name).toString(),
                "-inkey",
                key(name).toString(),
                "-out",
                store.toString(),
                "-passout",
                "pass:" + PASSWORD);
        KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
        keys.init(KeyStore.getInstance(store.toFile(), PASSWORD.toCharArray()), PASSWORD.toCharArray());
        return keys;
    }
}
