package waypost.admin.http;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.config.TlsSettings;

/** HTTP clients for a node's admin port. */
public final class Clients {
    private Clients() {}

    /** Trusts {@code tls.authorities} and {@code tls.certificate}; with neither, what the Java runtime trusts. */
    public static HttpClient forAdminPorts(Settings settings) {
        HttpClient.Builder builder = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .connectTimeout(Duration.ofSeconds(10));
        List<Path> files = Stream.of(TlsSettings.AUTHORITIES, TlsSettings.CERTIFICATE)
                .flatMap(setting -> settings.get(setting).stream())
                .toList();
        try {
            return (files.isEmpty() ? builder : builder.sslContext(trusting(files))).build();
        } catch (IOException | GeneralSecurityException e) {
            throw new SettingsException("Cannot read the certificates in " + files + ": " + e, e);
        }
    }

    private static SSLContext trusting(List<Path> files) throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
        store.load(null, null);
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                for (Certificate certificate :
                        CertificateFactory.getInstance("X.509").generateCertificates(in)) {
                    store.setCertificateEntry("trusted-" + store.size(), certificate);
                }
            }
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return context;
    }
}
