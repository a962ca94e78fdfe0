package waypost.pcscf.ipsec;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import waypost.config.Values;
import waypost.net.Addresses;

/** Protects nothing, and writes down what it would have installed. Of the keys it writes only a fingerprint. */
record RecordingInstaller(InetAddress local, Path file) implements Installer {
    private static final int FINGERPRINT_BYTES = 4;

    @Override
    public void open(List<Integer> ports) throws IOException {
        append(List.of("open " + ports));
    }

    @Override
    public void install(Association association, SessionKeys keys) throws IOException {
        Mechanism agreed = association.ours();
        String how = " alg=" + Values.spelling(agreed.integrity()) + " ealg=" + Values.spelling(agreed.encryption())
                + " keys=" + fingerprint(keys);
        append(lines("add", association, how));
    }

    @Override
    public void remove(Association association) throws IOException {
        append(lines("remove", association, ""));
    }

    @Override
    public void close(List<Integer> ports) throws IOException {
        append(List.of("close " + ports));
    }

    private List<String> lines(String verb, Association association, String ending) {
        return association.channels(local).stream()
                .map(channel -> verb + " " + Addresses.hostPort(channel.from()) + " > "
                        + Addresses.hostPort(channel.to()) + " spi=" + channel.spi() + ending)
                .toList();
    }

    private void append(List<String> lines) throws IOException {
        Files.write(file, lines, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    /** The start of SHA-256 over CK and IK. */
    private static String fingerprint(SessionKeys keys) throws IOException {
        try {
            byte[] digest =
                    MessageDigest.getInstance("SHA-256").digest(HexFormat.of().parseHex(keys.ck() + keys.ik()));
            return HexFormat.of().formatHex(digest, 0, FINGERPRINT_BYTES);
        } catch (GeneralSecurityException e) {
            throw new IOException("This Java runtime has no SHA-256", e);
        }
    }
}
