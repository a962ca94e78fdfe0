package waypost.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The certificates for SIP over TLS and for HTTPS. */
public final class TlsSettings {
    public static final Setting<Optional<Path>> CERTIFICATE =
            Setting.optional("tls.certificate", Path::of, "A PEM file with this node's certificate, then its chain.");

    public static final Setting<Optional<Path>> KEY = Setting.optional(
            "tls.key", Path::of, "A PEM file with the certificate's private key, in PKCS#8 and not encrypted.");

    public static final Setting<Optional<Path>> AUTHORITIES = Setting.optional(
            "tls.authorities",
            Path::of,
            "A PEM file with the authorities that vouch for other nodes and networks. Empty: those of the Java runtime.");

    private TlsSettings() {}

    /** The file that a setting names, which must be readable. */
    public static Path file(Settings settings, Setting<Optional<Path>> setting) {
        Path file = settings.get(setting)
                .orElseThrow(() -> new SettingsException("TLS needs " + setting.key() + ", which is not set"));
        if (!Files.isReadable(file)) {
            throw new SettingsException(setting.key() + ": cannot read " + file);
        }
        return file;
    }
}
