package waypost.server.host;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import org.apache.catalina.connector.Connector;
import org.apache.tomcat.util.net.SSLHostConfig;
import org.apache.tomcat.util.net.SSLHostConfigCertificate;
import org.apache.tomcat.util.net.jsse.PEMFile;
import waypost.config.HttpSettings;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.config.TlsSettings;
import waypost.net.Addresses;

/** An HTTP port: the admin's, or that for Ut. */
public final class HttpConnector {
    private HttpConnector() {}

    public static Connector at(InetSocketAddress address, Settings settings) {
        return at(address, "http", settings.get(HttpSettings.TLS), settings);
    }

    /** @param group what the keys of the port's settings begin with */
    static Connector at(InetSocketAddress address, String group, boolean isSecure, Settings settings) {
        requireFree(address, group);
        Connector connector = new Connector("HTTP/1.1");
        connector.setThrowOnFailure(true);
        connector.setPort(address.getPort());
        connector.setProperty("address", address.getAddress().getHostAddress());
        connector.setProperty("bindOnInit", "false");
        connector.setProperty("maxThreads", "32");
        connector.setProperty("minSpareThreads", "1");
        connector.setProperty("connectionTimeout", "20000");
        // XCAP selectors and SIP URIs stand in paths, and clients do not always escape them.
        connector.setProperty("relaxedPathChars", "[]\"");
        connector.setProperty("relaxedQueryChars", "[]\"");
        connector.setEncodedSolidusHandling("passthrough");
        if (isSecure) {
            secure(connector, settings);
        }
        return connector;
    }

    /** The port opens last, once SIP is served, so a clash is looked for first. */
    private static void requireFree(InetSocketAddress address, String group) {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(address);
        } catch (IOException e) {
            throw new SettingsException(
                    "Cannot listen for HTTP on " + Addresses.hostPort(address) + ": " + e.getMessage() + ". Change "
                            + group + ".port or " + group + ".address.",
                    e);
        }
    }

    /** Tomcat would find a bad file only as the port opens, and would not name it. */
    private static void requireKeyAndCertificate(Settings settings) {
        Path certificate = TlsSettings.file(settings, TlsSettings.CERTIFICATE);
        Path key = TlsSettings.file(settings, TlsSettings.KEY);
        try {
            if (new PEMFile(certificate.toAbsolutePath().toString())
                    .getCertificates()
                    .isEmpty()) {
                throw new SettingsException("tls.certificate: " + certificate + " holds no PEM certificate");
            }
            if (new PEMFile(key.toAbsolutePath().toString()).getPrivateKey() == null) {
                throw new SettingsException("tls.key: " + key + " holds no PEM private key");
            }
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw new SettingsException("Cannot read " + certificate + " or " + key + ": " + e.getMessage(), e);
        }
    }

    private static void secure(Connector connector, Settings settings) {
        requireKeyAndCertificate(settings);
        SSLHostConfig tls = new SSLHostConfig();
        tls.setProtocols("TLSv1.3+TLSv1.2");
        SSLHostConfigCertificate certificate =
                new SSLHostConfigCertificate(tls, SSLHostConfigCertificate.Type.UNDEFINED);
        certificate.setCertificateFile(TlsSettings.file(settings, TlsSettings.CERTIFICATE)
                .toAbsolutePath()
                .toString());
        certificate.setCertificateKeyFile(
                TlsSettings.file(settings, TlsSettings.KEY).toAbsolutePath().toString());
        tls.addCertificate(certificate);
        connector.addSslHostConfig(tls);
        connector.setProperty("SSLEnabled", "true");
        connector.setScheme("https");
        connector.setSecure(true);
    }
}
