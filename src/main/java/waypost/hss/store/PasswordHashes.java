package waypost.hss.store;

import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.auth.DigestAlgorithm;
import waypost.hss.AuthVector;

/** H(A1) for each algorithm, and for the user name both with and without its domain. */
final class PasswordHashes implements AuthVector.Digest {
    private static final int MD5_BYTES = 16;
    private static final int BYTES_PER_NAME = 48;
    private static final HexFormat HEX = HexFormat.of();

    private final String privateId;
    private final String realm;
    private final byte[] hashes;

    PasswordHashes(String privateId, String realm, byte[] hashes) {
        this.privateId = privateId;
        this.realm = realm;
        this.hashes = hashes;
    }

    static PasswordHashes of(String privateId, String realm, String password) {
        StringBuilder hex = new StringBuilder();
        for (String name : List.of(privateId, otherName(privateId, realm))) {
            hex.append(DigestAlgorithm.MD5.ha1(name, realm, password));
            hex.append(DigestAlgorithm.SHA_256.ha1(name, realm, password));
        }
        return new PasswordHashes(privateId, realm, HEX.parseHex(hex));
    }

    /** A private identity without its domain, or with one if it has none. */
    static String otherName(String privateId, String realm) {
        int at = privateId.indexOf('@');
        return at < 0 ? privateId + "@" + realm : privateId.substring(0, at);
    }

    byte[] bytes() {
        return hashes;
    }

    @Override
    public String realm() {
        return realm;
    }

    @Override
    public @Nullable String ha1(String userName, String algorithm) {
        boolean isOwn = userName.equals(privateId);
        if (!isOwn && !userName.equals(otherName(privateId, realm))) {
            return null;
        }
        int start = isOwn ? 0 : BYTES_PER_NAME;
        if (DigestAlgorithm.MD5.token().equalsIgnoreCase(algorithm)) {
            return HEX.formatHex(hashes, start, start + MD5_BYTES);
        }
        return DigestAlgorithm.SHA_256.token().equalsIgnoreCase(algorithm)
                ? HEX.formatHex(hashes, start + MD5_BYTES, start + BYTES_PER_NAME)
                : null;
    }
}
