package waypost.transport;

import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import java.io.File;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.config.SettingsException;
import waypost.config.TlsSettings;
import waypost.net.Addresses;

/** TLS for SIP. Phones need no certificate; a listed peer proves its name in both directions (RFC 5922 7). */
final class Tls {
    private static final int DNS_NAME = 2;
    private static final int URI_NAME = 6;
    private static final int IP_ADDRESS = 7;

    private final Settings settings;
    private @Nullable SslContext server;
    private @Nullable SslContext client;

    Tls(Settings settings) {
        this.settings = settings;
    }

    /** Loads the certificates now, so that a bad one stops the start. */
    void check() {
        server();
        client();
    }

    SslHandler accepting(ByteBufAllocator allocator, boolean isListedPeer) {
        SslHandler handler = server().newHandler(allocator);
        handler.engine().setNeedClientAuth(isListedPeer);
        return handler;
    }

    SslHandler connecting(ByteBufAllocator allocator, String name, int port) {
        SslHandler handler =
                client().newHandler(allocator, name.replace("[", "").replace("]", ""), port);
        SSLParameters parameters = handler.engine().getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        handler.engine().setSSLParameters(parameters);
        return handler;
    }

    /** Whether a client's certificate names its network, a host in that domain, or its address. */
    static boolean proves(SslHandler handler, String network, InetAddress address) {
        try {
            X509Certificate certificate =
                    (X509Certificate) handler.engine().getSession().getPeerCertificates()[0];
            Collection<List<?>> names = certificate.getSubjectAlternativeNames();
            return names != null && names.stream().anyMatch(name -> matches(name, network, address));
        } catch (SSLPeerUnverifiedException | CertificateParsingException e) {
            return false;
        }
    }

    private static boolean matches(List<?> alternativeName, String network, InetAddress address) {
        String name = String.valueOf(alternativeName.get(1)).toLowerCase(Locale.ROOT);
        return switch ((Integer) alternativeName.get(0)) {
            case DNS_NAME -> name.equals(network) || name.endsWith("." + network);
            case URI_NAME -> name.equals("sip:" + network);
            case IP_ADDRESS -> address.equals(Addresses.literal(name));
            default -> false;
        };
    }

    private SslContext server() {
        if (server == null) {
            server = build(() -> SslContextBuilder.forServer(file(TlsSettings.CERTIFICATE), file(TlsSettings.KEY)));
        }
        return server;
    }

    private SslContext client() {
        if (client == null) {
            client = build(() -> settings.get(TlsSettings.CERTIFICATE).isEmpty()
                    ? SslContextBuilder.forClient()
                    : SslContextBuilder.forClient().keyManager(file(TlsSettings.CERTIFICATE), file(TlsSettings.KEY)));
        }
        return client;
    }

    private SslContext build(Supplier<SslContextBuilder> start) {
        try {
            SslContextBuilder builder = start.get().protocols("TLSv1.3", "TLSv1.2");
            if (settings.get(TlsSettings.AUTHORITIES).isPresent()) {
                builder.trustManager(file(TlsSettings.AUTHORITIES));
            }
            return builder.build();
        } catch (SSLException | IllegalArgumentException e) {
            throw new SettingsException("TLS cannot start: " + e.getMessage(), e);
        }
    }

    private File file(Setting<Optional<Path>> setting) {
        return TlsSettings.file(settings, setting).toFile();
    }
}
