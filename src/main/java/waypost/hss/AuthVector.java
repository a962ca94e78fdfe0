package waypost.hss;

import org.jspecify.annotations.Nullable;

/** What an S-CSCF needs to challenge a subscriber. No kind prints its secrets. */
public sealed interface AuthVector {
    /** Password hashes, made for one realm: challenge with that realm. */
    non-sealed interface Digest extends AuthVector {
        String realm();

        /** Whether there is a hash for an algorithm, such as {@code SHA-256}. */
        default boolean has(String algorithm) {
            return true;
        }

        /**
         * H(A1) in lower-case hex; null if the name is not this subscriber's, or the algorithm is unknown.
         *
         * @param userName exactly as the phone sent it, with or without the domain
         * @param algorithm {@code MD5} or {@code SHA-256}
         */
        @Nullable
        String ha1(String userName, String algorithm);
    }

    /**
     * One AKA challenge (RFC 3310).
     *
     * @param nonce RAND and AUTN in base64, as the challenge carries them
     * @param xres the expected response in hex; its bytes are the digest password
     * @param ck the cipher key in hex
     * @param ik the integrity key in hex
     * @param digest for a subscriber who has a password too, and a phone without the SIM
     */
    record Aka(
            String nonce,
            String xres,
            String ck,
            String ik,
            @Nullable Digest digest) implements AuthVector {
        @Override
        public String toString() {
            return "Aka[nonce=" + nonce + "]";
        }
    }

    /**
     * A SIM's request to resynchronise (RFC 3310 3.4).
     *
     * @param nonce of the challenge that it refused
     * @param auts in base64, as the credentials carry it
     */
    record Resync(String nonce, String auts) {}
}
